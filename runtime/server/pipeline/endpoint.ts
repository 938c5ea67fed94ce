import type { Limits } from "../../data/limits.js";
import { withLimits } from "../../data/limits.js";
import { type Fields, getField } from "../../data/record.js";
import type { OperationDefinition } from "../../definition.js";
import type { Handler, MaybePromise, OperationOptions, Reply, Route } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { CustomCodecs } from "../call/custom-codecs.js";
import type { Settings } from "../call/settings.js";
import { Responses } from "../reply/responses.js";
import { BodyReaders } from "../request/content-type.js";
import { challengeFor } from "../request/credentials.js";
import { parameterReader } from "../request/parameters.js";
import { authenticator } from "../request/security.js";
import { compose } from "./middleware.js";

/** An operation joined with the program's code for it. It is built once, by `createApi`. */
export interface Endpoint {
  readonly route: Route;
  readonly definition: OperationDefinition;
  readonly limits: Limits;
  readonly isImplemented: boolean;
  readonly keepsBytes: boolean;
  readonly authenticate: ((call: Call) => MaybePromise<void>) | undefined;
  readonly body: BodyReaders | undefined;
  readonly responses: Responses;
  readParameters(call: Call): void;
  handle(call: Call): MaybePromise<Reply>;
}

export function endpointOf(definition: OperationDefinition, settings: Settings): Endpoint {
  const { name, method, path, body } = definition;
  const { options } = settings;
  const own = (getField((options.operations ?? {}) as Fields, name) ?? {}) as OperationOptions;
  const limits = withLimits(settings.limits, own.limits);
  const codecs = new CustomCodecs(own.codecs, options.codecs);
  const handler = functionOf<Handler>(options.handlers, name);
  return {
    route: Object.freeze({ name, method, path }),
    definition,
    limits,
    keepsBytes: own.keepBytes ?? false,
    isImplemented:
      handler !== undefined && schemesOf(definition).every((scheme) => functionOf(options.security, scheme)),
    authenticate: authenticator(definition, settings.schemes, (scheme) => functionOf(options.security, scheme)),
    body:
      body &&
      new BodyReaders(body, codecs, limits, settings, {
        unknownProperties: own.unknownProperties ?? options.unknownProperties,
        bodyDefaults: own.bodyDefaults ?? options.bodyDefaults,
      }),
    responses: new Responses(definition.responses, codecs, settings, {
      conditional: own.conditional ?? options.conditional,
      challenge: challengeFor(schemesOf(definition), settings.schemes),
    }),
    readParameters: settings.underFormats(parameterReader(definition, limits, settings)),
    handle: compose(definition, options.middleware ?? [], own.middleware ?? [], handler as Handler),
  };
}

export function schemesOf({ security = [] }: OperationDefinition): string[] {
  return security.flat().map(({ scheme }) => scheme);
}

/** A method of the program's object, bound to it so that an instance of a class works too. */
export function functionOf<Method>(holder: object | undefined, name: string): Method | undefined {
  const method = holder && getField(holder as Fields, name);
  return typeof method === "function" ? method.bind(holder) : undefined;
}
