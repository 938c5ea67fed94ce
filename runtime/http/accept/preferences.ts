import { HttpError } from "../http-error.js";
import { parseMediaType } from "../media-type.js";
import { bestOffer, mediaSpecificity, parseMediaRanges, parseRanges, type Range, type Specificity } from "./ranking.js";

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
  return preferences(parseMediaRanges(header ?? undefined), (range, offer) => {
    const mediaType = parseMediaType(offer);
    return mediaType ? mediaSpecificity(range, mediaType) : -1;
  });
}

/** `en` asks for `en-GB` too (RFC 4647), and where nothing names `en` itself, `en-GB` settles for it. */
export function parseAcceptLanguage(header: string | null | undefined): Preferences {
  return preferences(orAnything(parseRanges(header ?? "")), ({ name, quality }, offer) => {
    const tag = offer.toLowerCase();
    if (name === tag || tag.startsWith(`${name}-`)) return name.length;
    if (name.startsWith(`${tag}-`) && quality > 0) return quality / 2;
    return name === "*" ? 0 : -1;
  });
}

export function parseAcceptCharset(header: string | null | undefined): Preferences {
  return preferences(orAnything(parseRanges(header ?? "")), tokenSpecificity);
}

/** `identity` is acceptable, as the last choice, unless the header excludes it. */
export function parseAcceptEncoding(header: string | null | undefined): Preferences {
  const ranges = header === undefined || header === null ? [ANYTHING] : parseRanges(header);
  const mentioned = ranges.some(({ name }) => name === "identity" || name === "*");
  return preferences(
    mentioned ? ranges : [...ranges, { ...ANYTHING, name: "identity", quality: Number.MIN_VALUE }],
    tokenSpecificity,
  );
}

function orAnything(ranges: Range[]): Range[] {
  return ranges.length > 0 ? ranges : [ANYTHING];
}

function tokenSpecificity({ name }: Range, offer: string): number {
  if (name === offer.toLowerCase()) return 1;
  return name === "*" ? 0 : -1;
}

function preferences(ranges: readonly Range[], specificity: Specificity<string>): Preferences {
  const best: Preferences["best"] = (offers) => offers[bestOffer(ranges, offers, specificity)];
  const vagueness = ({ name, parameters }: Range): number => name.split("*").length - Math.sign(parameters.length) / 2;
  return {
    get list() {
      return ranges
        .filter(({ quality }) => quality > 0)
        .sort((one, other) => other.quality - one.quality || vagueness(one) - vagueness(other))
        .map(({ name, parameters }) => [name, ...parameters.map((pair) => pair.join("="))].join(";"));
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
  return new HttpError(406, `Nothing acceptable is offered. Ask for one of: ${offered.join(", ")}`, {
    members: { offered },
  });
}
