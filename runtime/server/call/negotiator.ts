import { remember } from "../../data/remember.js";
import { bestOffer, mediaSpecificity, parseMediaRanges } from "../../http/accept/ranking.js";
import { type MediaType, mediaTypeOf, parseMediaType } from "../../http/media-type.js";
import type { NegotiationOptions } from "./api-types.js";

/** What a request asks for. `preferredType` is its own Content-Type, under `contentTypeFirst`. */
export interface Asked {
  readonly accept: string;
  readonly preferredType: string | undefined;
}

/** The index of the offer to answer in, or -1. */
export type Negotiator = (asked: Asked) => number;

/** Makes negotiators. Lists of the same offers share one, and with it one cache. */
export function negotiators({
  ignoreQuality,
  fallback,
}: NegotiationOptions): (offers: readonly string[]) => Negotiator {
  const made = new Map<string, Negotiator>();

  function create(offers: readonly MediaType[]): Negotiator {
    const named = (type: string): number =>
      offers.findIndex(({ essence }) => essence === parseMediaType(type)?.essence);
    const lastResort = fallback === undefined ? -1 : named(fallback);
    const byAccept = remember((accept) => {
      const index = bestOffer(parseMediaRanges(accept), offers, mediaSpecificity, ignoreQuality);
      return index === -1 ? lastResort : index;
    });
    const byType = remember((type) => {
      const exact = bestOffer(parseMediaRanges(type), offers, mediaSpecificity);
      return named(type) !== -1 && exact !== -1 ? exact : named(type);
    });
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
