// RFC 9110, section 12: the arithmetic that all four Accept headers share.
import { coverage, isRange, type MediaType, parseElement, splitOutsideQuotes } from "../media-type.js";

export interface Range {
  readonly name: string;
  readonly quality: number;
  /** Without `q` and `charset`. */
  readonly parameters: readonly (readonly [name: string, value: string])[];
}

/** How specifically a range names an offer: the higher the closer, and below 0 not at all. */
export type Specificity<Offer> = (range: Range, offer: Offer) => number;

export function parseRanges(header: string): Range[] {
  return splitOutsideQuotes(header, ",").flatMap((text) => {
    const { name, parameters } = parseElement(text);
    const { q = "1", charset: _neverPreventsAMatch, ...others } = parameters;
    const readable = name !== "" && /^(\d+(\.\d*)?|\.\d+)$/.test(q);
    return readable ? [{ name, quality: Math.min(Number(q), 1), parameters: Object.entries(others) }] : [];
  });
}

/** No header, or one with no readable range, accepts anything. */
export function parseMediaRanges(header: string | undefined): Range[] {
  const ranges = parseRanges(header ?? "")
    .map((range) => (range.name === "*" ? { ...range, name: "*/*" } : range))
    .filter(({ name }) => /^[^\s/]+\/[^\s/]+$/.test(name));
  return ranges.length > 0 ? ranges : [{ name: "*/*", quality: 1, parameters: [] }];
}

export const mediaSpecificity: Specificity<MediaType> = (range, offer) => {
  const closeness = coverage(range.name, offer.essence);
  // An offer that is itself a range can satisfy any type within it, so only a refusal of all of it counts against it.
  if (isRange(offer.essence)) {
    const within = range.quality > 0 && coverage(offer.essence, range.name) >= 0;
    return within ? 0.5 : Math.min(closeness, 0);
  }
  const fits = range.parameters.every(([name, value]) => offer.parameters[name]?.toLowerCase() === value.toLowerCase());
  return closeness < 0 || !fits ? -1 : closeness + range.parameters.length / (range.parameters.length + 1);
};

/**
 * The index of the best offer, or -1. The most specific range that matches gives an offer its quality. The highest
 * quality wins, then the more specific range, then the caller's order, then the order of the offers.
 */
export function bestOffer<Offer>(
  ranges: readonly Range[],
  offers: readonly Offer[],
  specificityOf: Specificity<Offer>,
  ignoreQuality = false,
): number {
  let best = { index: -1, quality: 0, specificity: 0, position: 0 };
  for (const [index, offer] of offers.entries()) {
    let match = { index, quality: 0, specificity: -1, position: 0 };
    for (const [position, range] of ranges.entries()) {
      const specificity = specificityOf(range, offer);
      if (specificity <= match.specificity) continue;
      match = ignoreQuality
        ? { index, quality: 1, specificity, position: 0 }
        : { index, quality: range.quality, specificity, position };
    }
    const lead = match.quality - best.quality || match.specificity - best.specificity || best.position - match.position;
    if (match.quality > 0 && lead > 0) best = match;
  }
  return best.index;
}
