import { remember } from "../../data/remember.js";
import type { AskedTypes } from "../../http/accept/preferences.js";
import { bestOffer, mediaSpecificity, offerNamedBy, parseMediaRanges } from "../../http/accept/ranking.js";
import { type MediaType, mediaTypeOf } from "../../http/media-type.js";
import type { NegotiationOptions } from "./api-types.js";

/** The index of the offer to answer in, or -1. */
export type Negotiator = (asked: AskedTypes) => number;

/** Makes negotiators. Lists of the same offers share one, and with it one cache. */
export function negotiators({
  ignoreQuality,
  fallback,
}: NegotiationOptions): (offers: readonly string[]) => Negotiator {
  const made = new Map<string, Negotiator>();

  function create(offers: readonly MediaType[]): Negotiator {
    const lastResort = offerNamedBy(fallback ?? "", offers);
    const byAccept = remember((accept) => {
      const index = bestOffer(parseMediaRanges(accept), offers, mediaSpecificity, ignoreQuality);
      return index === -1 ? lastResort : index;
    });
    const byType = remember((type) => offerNamedBy(type, offers));
    return ({ accept, preferredType }) => {
      const preferred = preferredType === undefined ? -1 : byType(preferredType);
      return preferred === -1 ? byAccept(accept) : preferred;
    };
  }

  return (offers) => {
    const key = offers.join("\n");
    const negotiator = made.get(key) ?? create(offers.map(mediaTypeOf));
    made.set(key, negotiator);
    return negotiator;
  };
}
