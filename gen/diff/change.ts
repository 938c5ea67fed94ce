import type { Described, JsonType } from "../load/reading/document.js";
import type { Api, Direction } from "../model/api.js";
import type { Resolved } from "../model/schema/resolved.js";
import type { Place } from "../support/diagnostic.js";
import { append } from "../support/lists.js";

/**
 * `breaking`: a call that worked can fail, or get an answer that its caller cannot read.
 * `warning`: every call still succeeds, but may do something else, or no longer compile against the new client.
 */
export type Level = "breaking" | "warning" | "compatible";

export interface Change {
  /** Stays the same for as long as the change does, wherever in the document it is written. */
  id: string;
  level: Level;
  /** The kind of change, in kebab case. */
  rule: string;
  /** What changed, from the operation inwards: `GET /books, response 200, Book.title`. */
  where: string;
  message: string;
  /** A request that the old version accepts and the new one refuses, or a reply that only the new one allows. */
  example?: Example;
  /** Its `id` is among those that were agreed to, so it does not count as breaking. */
  accepted?: true;
  /** In the new document, or in the old one for what was removed. */
  place?: Place;
  /** Every operation that it affects, as `GET /books`. */
  operations: string[];
}

/** Values have JSON's types, as a program would give them to a client. */
export interface Example extends Partial<Record<"path" | "query" | "headers" | "cookies", Record<string, unknown>>> {
  /** Of a reply. */
  status?: number;
  /** Absent for `application/json`. */
  mediaType?: string;
  body?: unknown;
}

/** One of the two versions of an API. */
export interface Side {
  api: Api;
  placeOf(node: object): Place | undefined;
}

export interface Pair<Item> {
  before: Item;
  after: Item;
}

/** How values travel: `direction` decides which properties they have, and `sent` whether it is consumers who make them. */
export interface Flow {
  direction: Direction;
  sent: boolean;
}

/** The version by which values are made, and the one by which they are judged. */
export interface Roles<Item> {
  source: Item;
  target: Item;
}

/** Consumers still follow the old version, and the API the new one. */
export function rolesOf<Item>({ before, after }: Pair<Item>, { sent }: Flow): Roles<Item> {
  return sent ? { source: before, target: after } : { source: after, target: before };
}

/** A change, before it is known which operations it affects. */
export interface Finding extends Pick<Change, "level" | "rule" | "message" | "example"> {
  /** The part of either model that has its place. */
  node?: object;
  /** Set where a validator would refuse some value because of the change. */
  cause?: Cause;
}

/** The rule by which a value would be refused. */
export interface Cause {
  keyword:
    | `${"min" | "max"}${"Length" | "Items" | "Properties" | "imum"}`
    | ("type" | "enum" | "format" | "pattern" | "multipleOf" | "uniqueItems" | "required" | "additionalProperties")
    | (
        | "not"
        | "if"
        | "contains"
        | "unevaluatedItems"
        | "propertyNames"
        | "anyOf"
        | "oneOf"
        | "branch"
        | "discriminator"
      );
  /** The property that the rule is about. */
  name?: string;
  /** The type of such a value, the variant that it belongs to, or the very values, as far as they are known. */
  type?: JsonType;
  variant?: Resolved;
  values?: readonly unknown[];
  /** What a breaking change becomes where no such value is found: by default, a warning. */
  unproven?: Level | "omit";
}

/** A change in the set of values that a schema accepts. It may lose some and gain others. */
export interface Shift extends Omit<Finding, "level"> {
  narrower?: boolean;
  wider?: boolean;
}

/** Consumers break when what they send gets narrower, or what they receive gets wider. */
export function levelOf(effect: { narrower?: boolean; wider?: boolean }, { sent }: Flow): Level {
  return (sent ? effect.narrower : effect.wider) ? "breaking" : "compatible";
}

/** A property, parameter or header, which may be absent from either version. */
export interface Member extends Retirement {
  required: boolean;
  node?: object;
}

type Retirement = Pick<Described, "deprecated" | "sunset">;

/** Consumers were told that it would go, and by when. */
export function isRetired({ deprecated, sunset }: Retirement): boolean {
  return deprecated === true && Date.parse(sunset ?? "") <= Date.now();
}

export function allowingForSunset(removal: Finding, removed: Retirement): Finding {
  if (removal.level !== "breaking" || !isRetired(removed)) return removal;
  const { cause: _cause, ...finding } = removal;
  return { ...finding, level: "warning", message: `${removal.message}, after its sunset on ${removed.sunset}` };
}

/** The rules that all members share. `isRefused` tells whether the version that lacks it refuses a value that has it. */
export function compareMember(
  kind: "property" | "parameter" | "header" | "body",
  label: string,
  { before, after }: Pair<Member | undefined>,
  flow: Flow,
  isRefused = false,
): Finding | undefined {
  const node = after?.node ?? before?.node;
  const [missing, extra] = [{ keyword: "required" }, { keyword: "additionalProperties" }] as const;
  if (before && after) {
    if (before.required === after.required) return undefined;
    const now = after.required ? "required" : "optional";
    const level = levelOf({ narrower: after.required, wider: before.required }, flow);
    return { level, rule: `${kind}-now-${now}`, message: `the ${label} is now ${now}`, node, cause: missing };
  }
  if (after) {
    const added = {
      rule: `${kind}-added`,
      message: `the ${after.required ? "required" : "optional"} ${label} was added`,
      node,
    };
    // Only a consumer that validates replies minds one more property in a closed object.
    if (!flow.sent && isRefused)
      return { ...added, level: "warning", message: `${added.message} to a closed object`, cause: extra };
    return { ...added, level: levelOf({ narrower: after.required }, flow), cause: missing };
  }
  if (!before) return undefined;
  const removed = { rule: `${kind}-removed`, message: `the ${label} was removed`, node };
  if (flow.sent && !isRefused)
    return { ...removed, level: "warning", message: `${removed.message}, and is ignored if sent` };
  const cause = flow.sent ? extra : before.required ? { ...missing, unproven: "breaking" as const } : undefined;
  return allowingForSunset({ ...removed, level: "breaking", cause }, before);
}

/**
 * Pairs the items of two lists by the first key, then those that are left by the next, and so on. Items that share a
 * key pair up in order. An item with no partner gets a pair of its own.
 */
export function pairUp<Item>(
  { before, after }: Pair<readonly Item[]>,
  ...keys: ((item: Item) => string | undefined)[]
): Partial<Pair<Item>>[] {
  const pairs: Partial<Pair<Item>>[] = before.map((item) => ({ before: item }));
  let unpaired = after;
  for (const keyOf of keys) {
    const waiting = new Map<string | undefined, Partial<Pair<Item>>[]>();
    for (const pair of pairs) {
      const key = pair.before !== undefined && pair.after === undefined ? keyOf(pair.before) : undefined;
      if (key !== undefined) append(waiting, key, pair);
    }
    unpaired = unpaired.filter((item) => {
      const pair = waiting.size > 0 ? waiting.get(keyOf(item))?.shift() : undefined;
      if (pair) pair.after = item;
      return !pair;
    });
  }
  return [...pairs, ...unpaired.map((item) => ({ after: item }))];
}

export function both<Item, Result>({ before, after }: Pair<Item>, map: (item: Item) => Result): Pair<Result> {
  return { before: map(before), after: map(after) };
}
