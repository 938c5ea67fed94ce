import { compareRanks, type Rank } from "../../data/rank.js";
import { callerError, type HttpError } from "../http-error.js";
import { parseMediaType } from "../media-type.js";
import {
  bestOffer,
  mediaSpecificity,
  offerNamedBy,
  parseMediaRanges,
  parseRanges,
  type Range,
  type Specificity,
} from "./ranking.js";

/** What one Accept header asks for. */
export interface Preferences {
  /** The acceptable ranges in lower case, most preferred first. */
  readonly list: readonly string[];
  /** The offer that the caller likes most, or `undefined` where none is acceptable. */
  best<const Offer extends string>(offers: readonly Offer[]): Offer | undefined;
  allows(offer: string): boolean;
  /** Runs the branch of the best offer. Where none is acceptable it runs `otherwise`, and without that it throws a 406. */
  match<Branches extends Record<string, () => unknown>, Otherwise = never>(
    branches: Branches,
    otherwise?: () => Otherwise,
  ): ReturnType<Branches[keyof Branches]> | Otherwise;
}

const ANYTHING: Range = { name: "*", quality: 1, parameters: [] };

export function parseAccept(header: string | null | undefined): Preferences {
  return mediaPreferences({ accept: header ?? "", preferredType: undefined });
}

/** The media types that a request asks for. `preferredType` is its own Content-Type, under `contentTypeFirst`. */
export interface AskedTypes {
  readonly accept: string;
  readonly preferredType: string | undefined;
}

/** In the order that negotiation follows. */
export function mediaPreferences({ accept, preferredType = "" }: AskedTypes, ignoreQuality = false): Preferences {
  const ranges = parseMediaRanges(accept).map((range) => (ignoreQuality ? { ...range, quality: 1 } : range));
  const own = parseMediaType(preferredType)?.essence;
  return preferences(
    () => (own === undefined ? listOf(ranges) : [...new Set([own, ...listOf(ranges)])]),
    (offers) => {
      const types = offers.map(parseMediaType);
      const named = offerNamedBy(preferredType, types);
      return named === -1 ? bestOffer(ranges, types, mediaSpecificity, ignoreQuality) : named;
    },
  );
}

/** `en` asks for `en-GB` too (RFC 4647), and where nothing names `en` itself, `en-GB` settles for it. */
export function parseAcceptLanguage(header: string | null | undefined): Preferences {
  return ranked(orAnything(parseRanges(header ?? "")), ({ name, quality }, offer) => {
    const tag = offer.toLowerCase();
    if (name === tag || tag.startsWith(`${name}-`)) return [2, name.length];
    if (name.startsWith(`${tag}-`) && quality > 0) return [1, quality];
    return name === "*" ? [0, 0] : undefined;
  });
}

export function parseAcceptCharset(header: string | null | undefined): Preferences {
  return ranked(orAnything(parseRanges(header ?? "")), tokenSpecificity);
}

/** `identity` is acceptable, as the last choice, unless the header excludes it. */
export function parseAcceptEncoding(header: string | null | undefined): Preferences {
  const ranges = header === undefined || header === null ? [ANYTHING] : parseRanges(header);
  const mentioned = ranges.some(({ name }) => name === "identity" || name === "*");
  return ranked(
    mentioned ? ranges : [...ranges, { ...ANYTHING, name: "identity", quality: Number.MIN_VALUE }],
    tokenSpecificity,
  );
}

function orAnything(ranges: Range[]): Range[] {
  return ranges.length > 0 ? ranges : [ANYTHING];
}

function tokenSpecificity({ name }: Range, offer: string): Rank | undefined {
  if (name === offer.toLowerCase()) return [1];
  return name === "*" ? [0] : undefined;
}

function listOf(ranges: readonly Range[]): string[] {
  const rankOf = ({ name, quality, parameters }: Range): Rank => [
    quality,
    -name.split("*").length,
    Math.sign(parameters.length),
  ];
  return ranges
    .filter(({ quality }) => quality > 0)
    .sort((one, other) => compareRanks(rankOf(other), rankOf(one)))
    .map(({ name, parameters }) => [name, ...parameters.map((pair) => pair.join("="))].join(";"));
}

function ranked(ranges: readonly Range[], specificity: Specificity<string>): Preferences {
  return preferences(
    () => listOf(ranges),
    (offers) => bestOffer(ranges, offers, specificity),
  );
}

function preferences(list: () => string[], indexOfBest: (offers: readonly string[]) => number): Preferences {
  const best: Preferences["best"] = (offers) => offers[indexOfBest(offers)];
  return {
    get list() {
      return list();
    },
    best,
    allows: (offer) => best([offer]) !== undefined,
    match(branches, otherwise) {
      const offers = Object.keys(branches);
      const offer = best(offers);
      const branch = offer === undefined ? otherwise : branches[offer];
      if (!branch) throw notAcceptable(offers);
      return branch() as never;
    },
  };
}

export function notAcceptable(offered: readonly string[]): HttpError {
  return callerError(406, `Nothing acceptable is offered. Ask for one of: ${offered.join(", ")}`, {
    members: { offered },
  });
}
