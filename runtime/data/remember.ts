import { TextMap } from "./text-map.js";

const MOST_ENTRIES = 32;
const LONGEST_HEADER = 256;

/** Caches a decision about a header's text. Strangers choose that text, so the cache is small and starts afresh when full. */
export function remember<Decision extends NonNullable<unknown> | null>(
  decide: (header: string) => Decision,
): (header: string) => Decision {
  let decisions = new TextMap<Decision>();
  return (header) => {
    let decision = decisions.get(header);
    if (decision === undefined) {
      decision = decide(header);
      if (decisions.size === MOST_ENTRIES) decisions = new TextMap();
      if (header.length <= LONGEST_HEADER) decisions.set(header, decision);
    }
    return decision;
  };
}
