import RandExp from "randexp";
import { seeded } from "./random.js";

const TRIES = 48;
const USUAL_REPEATS = 8;
const LAST_CODE_UNIT = 0xd7ff;

/** Strings that are likely to match a pattern, the more readable first. The caller tests them. */
export function* matchesOf(pattern: string, shortest: number, seed: string): Generator<string> {
  const random = seeded(seed);
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const generator = generatorOf(pattern);
    if (!generator) return;
    const repeats = attempt % 2 === 0 ? USUAL_REPEATS : Math.max(shortest, 1);
    generator.max = repeats;
    // Letters and digits where they will do, then all of ASCII, then other alphabets.
    if (attempt < TRIES / 6)
      generator.defaultRange.subtract(32, 47).subtract(58, 64).subtract(91, 96).subtract(123, 126);
    if (attempt >= TRIES - TRIES / 6) generator.defaultRange.add(0, LAST_CODE_UNIT);
    // Early attempts take every repeat as often as they may, since a random number of them is often none.
    generator.randInt = (least, most) =>
      most - least === repeats && attempt % 4 < 2
        ? most
        : random(least, least > 0 ? Math.min(most, least + repeats) : most);
    yield generator.gen();
  }
}

function generatorOf(pattern: string): RandExp | undefined {
  // randexp knows neither Unicode properties nor lookbehind, so a few members stand in for each property.
  const members = (property: string): string =>
    /^(Lu|Upper)/.test(property) ? "A-Z" : /^N/.test(property) ? "0-9" : "a-z";
  const expand = (text: string, open: string, close: string): string =>
    text.replace(/\\p\{([^}]*)\}/g, (_, property: string) => open + members(property) + close);
  const simplified = expand(
    pattern.replace(/\[(?:\\.|[^\]\\])*\]/g, (set) => expand(set, "", "")),
    "[",
    "]",
  );
  try {
    return new RandExp(simplified.replace(/\(\?<([=!])/g, "(?$1"));
  } catch {
    return undefined;
  }
}
