// A rule is a schema one level deep: each subschema has become a validator of its own, which the rule names. Ajv
// compiles one rule to one function, so equal subschemas share their code and nothing is ever inlined.
import type { Primitive } from "../../../runtime/data/shape.js";
import type { JsonType, SchemaObject } from "../../load/document.js";

/** The name of a validator. Where one may be `undefined`, that stands for accepting anything. */
export type Check = string;

/** What JavaScript can tell of a value's type at a glance. */
export type Kind = Exclude<JsonType, "integer">;

/** The keywords that Ajv takes as the document has them. */
export const PLAIN_KEYWORDS = [
  "type",
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "multipleOf",
  "minLength",
  "maxLength",
  "pattern",
  "minItems",
  "maxItems",
  "uniqueItems",
  "minProperties",
  "maxProperties",
] as const;

/** Properties or items that some subschema takes care of, provided that the value passes `when`. */
export interface Claim {
  when?: Check;
  everything?: true;
  names?: string[];
  patterns?: string[];
  /** The number of leading items. */
  count?: number;
  matching?: Check;
}

/** `check` applies to whatever no claim covers. */
export interface Remainder {
  check: Check;
  claims: Claim[];
}

export interface TagSwitch {
  property: string;
  cases: [values: Primitive[], check: Check][];
  /** For an object without the property, and for one with a value that no case lists. Both are refused by default. */
  absent?: Check;
  other?: Check;
}

export interface Rule extends Pick<SchemaObject, (typeof PLAIN_KEYWORDS)[number] | "format" | "enum" | "required"> {
  never?: true;
  /** A numeric format: the value is an integer in this range. */
  integerIn?: [lowest: number, highest: number];

  fields?: [name: string, check: Check][];
  patternFields?: [pattern: string, check: Check][];
  otherFields?: Remainder;
  fieldNames?: Check;
  /** Checks of the whole object that hold where it has the property. */
  dependents?: [name: string, check: Check][];

  tuple?: [index: number, check: Check][];
  otherItems?: Remainder;
  someItems?: { check: Check; least: number; most?: number };

  all?: Check[];
  any?: Check[];
  one?: Check[];
  none?: Check;
  conditional?: [condition: Check, whenTrue: Check, whenFalse: Check];
  byKind?: [kinds: Kind[], check: Check][];
  byTag?: TagSwitch;
}

/** Leaves out what is `undefined` or an empty list, so that rules that mean the same look the same. */
export function compact<Fields extends object>(fields: Fields): Fields {
  const kept: Partial<Fields> = {};
  for (const name in fields) {
    const value = fields[name];
    if (value !== undefined && !(Array.isArray(value) && value.length === 0)) kept[name] = value;
  }
  return kept as Fields;
}
