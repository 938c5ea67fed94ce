import type { Limits } from "../../data/limits.js";
import type { Validator } from "../../data/validation/validate.js";
import type { ApiDefinition, Formats } from "../../definition.js";
import { json } from "../../formats/json/index.js";
import type { Options } from "./api-types.js";
import { type Negotiator, negotiators } from "./negotiator.js";

export type ReplyValidators = Readonly<Record<string, Validator | undefined>>;

/** What all the operations of one API share. */
export interface Settings {
  readonly options: Options;
  readonly formats: Formats;
  readonly schemes: ApiDefinition["securitySchemes"];
  readonly limits: Limits;
  /** The query parameter that overrides Accept. */
  readonly acceptParameter: string | undefined;
  negotiatorFor(offers: readonly string[]): Negotiator;
  replyValidators(): Promise<ReplyValidators>;
}

const DEFAULT_LIMITS: Limits = { body: 4 * 2 ** 20, upload: 2 ** 30, parts: 10_000, depth: 256 };

export function settingsOf(definition: ApiDefinition, options: Options): Settings {
  const { negotiation = {} } = options;
  let validators: Promise<object> | undefined;
  return {
    options,
    formats: { json, ...definition.formats },
    schemes: definition.securitySchemes,
    limits: withLimits(DEFAULT_LIMITS, options.limits),
    acceptParameter: negotiation.queryParam === true ? "content-type" : negotiation.queryParam || undefined,
    negotiatorFor: negotiators(negotiation),
    replyValidators() {
      validators ??= definition.loadReplyValidators();
      return validators as Promise<ReplyValidators>;
    },
  };
}

/** A limit such as `"1mb"` would compare as no limit at all, so it is refused. */
export function withLimits(limits: Limits, overrides: Partial<Limits> = {}): Limits {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(limits, name))
      throw new TypeError(`limits.${name} is unknown. The limits are ${Object.keys(limits).join(", ")}.`);
    if (typeof value !== "number" || !(value >= 0))
      throw new TypeError(`limits.${name} must be a number that is not negative.`);
  }
  return given.length === 0 ? limits : { ...limits, ...Object.fromEntries(given) };
}
