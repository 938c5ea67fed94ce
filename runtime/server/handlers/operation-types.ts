import type {
  ApiRequest,
  Codec,
  MaybePromise,
  Middleware,
  PerOperation,
  ScopedMiddleware,
  SecurityContext,
} from "../call/api-types.js";

export type { Api, BasicCredential, RequestContext } from "../call/api-types.js";

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NumberIn<Text> = Text extends `${infer Value extends number}` ? Value : never;

/** The statuses that start with one of these digits, except those that have a response of their own. */
export type Statuses<First extends Digit, Declared = never> = Exclude<NumberIn<`${First}${Digit}${Digit}`>, Declared>;

/** Any reply may carry headers that the document does not declare, such as `set-cookie`. */
// biome-ignore lint/suspicious/noExplicitAny: only `any` admits a value whose type is an interface.
export type OtherHeaders = { readonly [name: string]: any };

type Refusal = false | 0 | "" | null | undefined;

/** Gives the principal, or anything falsy to refuse. */
export type Authenticate<Credential, Principal> = (
  credential: Credential,
  context: SecurityContext,
) => MaybePromise<Principal | Refusal>;

/** What each of these security functions gives for a caller that it accepts. */
export type PrincipalsOf<Functions> = {
  [Scheme in keyof Functions]: Functions[Scheme] extends (...args: never) => infer Result
    ? Exclude<Awaited<Result>, Refusal>
    : never;
};

/** Like `Partial`, which would refuse every object for what it inherits if a key were `toString` or `constructor`. */
export type Some<All> = { [Key in keyof All]?: All[Key] | Inherited<Key> | undefined };

/**
 * Every property is required unless `Missing` is true. A union or a conditional type would say the same, but the first
 * buries the name of a missing handler in its error, and the second stops principals from being inferred.
 */
export type Complete<All, Missing> = {
  [Key in keyof (Missing extends true ? Partial<All> : All)]:
    | All[Key & keyof All]
    | (Missing extends true ? Inherited<Key> | undefined : never);
};

// biome-ignore lint/complexity/noBannedTypes: `Object` is the type of what every object inherits.
type Inherited<Key> = Key extends keyof Object ? Object[Key] : never;

export type ApiMiddleware<Tag extends string, Principals = unknown> = readonly (
  | Middleware<ApiRequest<Principals>>
  | ScopedMiddleware<Tag, ApiRequest<Principals>>
)[];

interface Body {
  contentType: string | undefined;
  body: unknown;
}

type BodyIn<Bodies extends Body, Type> = Bodies extends { contentType: infer Declared; body: infer Value }
  ? [Type & Declared & string] extends [never]
    ? never
    : Exclude<Value, undefined>
  : never;

/** Under a declared media type, a codec gets the bodies of that type. Under any other key, it may get any of them. */
type Codecs<Read extends Body, Written extends Body> = {
  [Type in (Read | Written)["contentType"] & string]?: Codec<BodyIn<Written, Type>, BodyIn<Read, Type>>;
} & { [range: string]: Codec<BodyIn<Written, string>, BodyIn<Read, string>> | undefined };

/** `Written` are the bodies of the operation's replies, as an encoder gets them. */
export interface OperationSettings<Request extends Body, Written extends Body = never> extends PerOperation {
  /** By media type or range, over those of the API. */
  codecs?: Codecs<Request, Written>;
  middleware?: readonly Middleware<Request>[];
}
