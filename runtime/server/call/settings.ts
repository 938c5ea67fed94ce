import { DEFAULT_LIMITS, type Limits, withLimits } from "../../data/limits.js";
import { withFormats } from "../../data/validation/formats.js";
import type { Validator } from "../../data/validation/validate.js";
import type { ApiDefinition, Formats } from "../../definition.js";
import { json } from "../../formats/json/index.js";
import type { Options } from "./api-types.js";
import { isThenable } from "./maybe-async.js";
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
  /** Wraps a function that runs validators, so that they use the `formats` option. */
  readonly underFormats: <Args extends unknown[], Result>(work: (...args: Args) => Result) => (...args: Args) => Result;
  negotiatorFor(offers: readonly string[]): Negotiator;
  replyValidators(): Promise<ReplyValidators>;
}

export function settingsOf(definition: ApiDefinition, options: Options): Settings {
  const { negotiation = {} } = options;
  const tests = new Map(Object.entries(options.formats ?? {}).map(([name, test]) => [name, formatTest(name, test)]));
  let validators: Promise<object> | undefined;
  return {
    options,
    formats: { json, ...definition.formats },
    schemes: definition.securitySchemes,
    limits: withLimits(DEFAULT_LIMITS, options.limits),
    acceptParameter: negotiation.queryParam === true ? "content-type" : negotiation.queryParam || undefined,
    underFormats: (work) => (tests.size === 0 ? work : (...args) => withFormats(tests, () => work(...args))),
    negotiatorFor: negotiators(negotiation),
    replyValidators() {
      validators ??= definition.loadReplyValidators();
      return validators as Promise<ReplyValidators>;
    },
  };
}

/** A promise is truthy, so an async test would pass all text. */
function formatTest(name: string, test: (text: string) => boolean): (text: string) => boolean {
  if (typeof test !== "function") throw new TypeError(`createApi: formats.${name} must be a function.`);
  return (text) => {
    const result: unknown = test(text);
    if (!isThenable(result)) return Boolean(result);
    result.then(undefined, () => {});
    throw new TypeError(`The test for the format ${name} returned a promise, but must return true or false`);
  };
}
