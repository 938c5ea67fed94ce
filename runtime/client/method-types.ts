// The types behind a client's methods. They have no code.
import type { Options } from "./options.js";

/** The names that an object is sure to have a value for. */
type KnownNames<Fields> = {
  [Name in keyof Fields & string]-?: undefined extends Fields[Name] ? never : string extends Name ? never : Name;
}[keyof Fields & string];

/** The parameters that were given to `createClient`, as `"path.tenant" | "headers.x-version"`. */
export type GivenParameters<Path, Query, HeaderFields, Cookies> =
  | `path.${KnownNames<Path>}`
  | `query.${KnownNames<Query>}`
  | `headers.${HeaderFields extends Headers ? never : Lowercase<KnownNames<HeaderFields>>}`
  | `cookies.${KnownNames<Cookies>}`;

type NamesIn<Given, Group> = Given extends `${Group & string}.${infer Name}` ? Name : never;
export type Optional<Fields, Names> = Omit<Fields, Names & string> & Partial<Pick<Fields, Names & keyof Fields>>;
export type WithOptionalFields<Args, Given> = {
  [Group in keyof Args]: [NamesIn<Given, Group>] extends [never]
    ? Args[Group]
    : Optional<NonNullable<Args[Group]>, NamesIn<Given, Group>>;
};
type NoFields = Record<never, never>;
type OptionalGroups<Args> = {
  [Group in keyof Args]-?: Group extends "body" ? never : NoFields extends Args[Group] ? Group : never;
}[keyof Args];
type Relaxed<Args> = Optional<Args, OptionalGroups<Args>>;

/** A call's arguments, in which those that the client was given are optional. */
export type RemainingArgs<Args, Given> = [Given] extends [never] ? Args : Relaxed<WithOptionalFields<Args, Given>>;

/** Lets arguments of which none is required be left out. */
// biome-ignore lint/suspicious/noConfusingVoidType: only `void` makes a parameter optional by its type.
export type Omissible<Args> = NoFields extends Args ? Args | void : Args;

/** A further signature, for an operation that requires a parameter which the client was given. */
export type IfGiven<Args, Given, Signature> = RemainingArgs<Args, Given> extends Args ? unknown : Signature;

export interface WithUrl<Args, CallOptions = Options> {
  /** The URL that the call would use. */
  url(args: Omissible<Args>, options?: CallOptions): string;
}

export interface WithPages<Args, Body, CallOptions = Options> {
  /** The body of each page in turn. A failure is thrown as an `ApiError`. */
  pages(args: Omissible<Args>, options?: CallOptions): AsyncIterableIterator<Body>;
}

export interface WithItems<Args, Item, CallOptions = Options> {
  /** The items of every page. A page is fetched only when the one before it has been used up. */
  items(args: Omissible<Args>, options?: CallOptions): AsyncIterableIterator<Item>;
}

/** The body of a result that is a success. */
export type SuccessBody<Given> = Given extends { ok: true; body: infer Body } ? Body : never;

/** An item of the list that these steps lead to. */
export type ItemAt<Value, Steps> = Steps extends [infer Step, ...infer Rest]
  ? Value extends object
    ? Step extends keyof Value
      ? ItemAt<Value[Step], Rest>
      : never
    : never
  : Value extends readonly (infer Item)[]
    ? Item
    : never;

/** Version 1 of https://standardschema.dev, which form libraries, routers and others accept. */
export interface StandardSchema<Value> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    validate(value: unknown): { value: Value; issues?: undefined } | { issues: StandardIssue[] };
    /** It is never set. */
    readonly types?: { readonly input: Value; readonly output: Value } | undefined;
  };
}

export interface StandardIssue {
  /** What follows the field's name in a sentence, such as "is required". */
  readonly message: string;
  readonly path: readonly (string | number)[];
}
