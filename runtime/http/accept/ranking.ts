// RFC 9110, section 12: the ranking that all four Accept headers share.
import { highestRanked, type Rank } from "../../data/rank.js";
import { isAlias } from "../format-names.js";
import { coverage, isRange, type MediaType, parseElement, splitOutsideQuotes } from "../media-type.js";

export interface Range {
  readonly name: string;
  readonly quality: number;
  /** Without `q` and `charset`. */
  readonly parameters: readonly (readonly [name: string, value: string])[];
}

/** How specifically a range names an offer, or `undefined` where it does not match. */
export type Specificity<Offer> = (range: Range, offer: Offer) => Rank | undefined;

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

export const mediaSpecificity: Specificity<MediaType | undefined> = ({ name, quality, parameters }, offer) => {
  if (!offer) return undefined;
  const covered = coverage(name, offer.essence);
  // An offer that is itself a range can satisfy any type within it, so only a refusal of all of it counts against it.
  if (isRange(offer.essence)) {
    if (quality > 0 && coverage(offer.essence, name) >= 0) return [0, 1];
    return covered >= 0 ? [0, 0] : undefined;
  }
  if (parameters.some(([key, value]) => offer.parameters[key]?.toLowerCase() !== value.toLowerCase())) return undefined;
  if (covered >= 0) return [covered, parameters.length];
  // Another name of the format is more specific than any range, and less so than the offer's own name.
  return quality > 0 && isAlias(name, offer.essence) ? [coverage(name, name), -1] : undefined;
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
  const rankOf = (offer: Offer): Rank | undefined => {
    const range = highestRanked(ranges, (candidate) => specificityOf(candidate, offer));
    const specificity = range && specificityOf(range, offer);
    if (!specificity || ignoreQuality) return specificity;
    return range.quality > 0 ? [range.quality, ...specificity, -ranges.indexOf(range)] : undefined;
  };
  return highestRanked([...offers.keys()], (index) => rankOf(offers[index] as Offer)) ?? -1;
}

/** The index of the offer that a Content-Type names, with its parameters if possible, or -1. */
export function offerNamedBy(contentType: string, offers: readonly (MediaType | undefined)[]): number {
  const { name, parameters } = parseElement(contentType);
  const { charset: _charset, ...others } = parameters;
  const ranges = [Object.entries(others), []].map((pairs) => ({ name, quality: 1, parameters: pairs }));
  const concrete = offers.map((offer) => (offer && isRange(offer.essence) ? undefined : offer));
  return isRange(name) ? -1 : bestOffer(ranges, concrete, mediaSpecificity);
}
