/** Gives a whole number from `least` to `most`. */
export type Random = (least: number, most: number) => number;

/** The same text always gives the same sequence. */
export function seeded(text: string): Random {
  let state = 0;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193) + 1;
  return (least, most) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return least + Math.floor((state / 2 ** 32) * (most - least + 1));
  };
}

export function pick<Item>(items: readonly Item[], random: Random): Item | undefined {
  return items[random(0, items.length - 1)];
}
