/** Whether a number gives these digits of an integer back. Past 2^53, most become those of a neighbour. */
export function survivesAsNumber(integer: string): boolean {
  const significant = (digits: string): string => digits.replace(/^-?0*|\./g, "").replace(/(?<!0)0*(?:e.*)?$/, "");
  return integer.length < 16 || significant(Number(integer).toExponential()) === significant(integer);
}

/** The number that `count` decimal digits spell, or -1 where one is no digit. It is cheaper than a regular expression. */
export function digitsAt(text: string, start: number, count: number): number {
  let number = 0;
  for (let at = start; at < start + count; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (!(digit >= 0 && digit <= 9)) return -1;
    number = number * 10 + digit;
  }
  return number;
}
