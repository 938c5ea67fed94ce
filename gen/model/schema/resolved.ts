// The resolved schema tree: what a schema means for a value that travels in one direction. References are followed,
// `allOf` is merged, and every back end reads this in place of keywords. The tree may have cycles, and grows on demand.
import type { Primitive, XmlHints } from "../../../runtime/data/shape.js";
import type { JsonType } from "../../load/reading/document.js";

/** `readOnly` properties do not travel in a request, nor `writeOnly` ones in a response. */
export type Direction = "request" | "response";

export type Int64 = "number" | "bigint";

export interface Resolved {
  /** Set on a named schema itself, and not on what refers to it. */
  readonly name: string | undefined;
  /** The named schema that this one refers to, where it adds nothing to it but annotations. */
  readonly reference: Resolved | undefined;
  /** The end of the chain of references. Work that ignores annotations is shared, and cycles are found, by this. */
  readonly canonical: Resolved;
  /** The members of its own `allOf`, each read alone. */
  readonly parts: readonly Resolved[];
  /** The named schemas that it extends by `$ref` or `allOf`. All that they say is merged in. */
  readonly bases: readonly Resolved[];
  readonly annotations: Annotations;
  /** It is `undefined` under `if`, `not` and `contains`, where a schema means what plain JSON Schema says. */
  readonly direction: Direction | undefined;
  /** The same object for all schemas of one document, by which a back end can keep its work on them. */
  readonly model: object;
  /** The node of the loaded document to point at, in a warning or a change. */
  readonly source: object | undefined;

  /** It is `true`, or has annotations alone. */
  readonly acceptsAnything: boolean;
  /** Every value of its `types` is valid. */
  readonly asksOnlyType: boolean;
  /** It is `false` or `{ not: {} }`, as opposed to a contradiction that the author did not mean. */
  readonly isFalse: boolean;
  /** The types that a value may have, or `undefined` for any. `"number"` includes `"integer"`, so they never meet. */
  readonly types: readonly JsonType[] | undefined;
  /** The only values allowed, by `enum`, `const`, or a union of constants. Each has one of the `types`. */
  readonly values: readonly unknown[] | undefined;

  /** Each of these four holds for the values of its type. */
  readonly string: StringRules;
  readonly number: NumberRules;
  readonly array: ArrayRules;
  readonly object: ObjectRules;

  readonly not: readonly Resolved[];
  /** Each `oneOf` and `anyOf`. A value must satisfy all of them, and all of the above. */
  readonly unions: readonly Union[];
  /** Each `if`, and each entry of `dependentRequired` and `dependentSchemas`. */
  readonly conditionals: readonly Conditional[];

  /**
   * The unions multiplied out: one schema for each way to choose among their branches, or this one alone. Where that
   * would be too many, the variants still have unions, whose branches are among their `refinements`.
   */
  readonly variants: readonly Resolved[];
  /** What a variant becomes for the values that meet a condition. Any number of these may hold at once. */
  readonly refinements: readonly Refinement[];

  /** The schema of the values that are valid by this one and by another of the same document. */
  and(other: Resolved): Resolved;
}

/** Of a schema and all that it refers to. The outermost one wins. */
export interface Annotations {
  title?: string;
  description?: string;
  deprecated?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  /** `x-sunset`. */
  sunset?: string;
  default?: unknown;
  examples: unknown[];
  /** What a program calls the `values`. */
  enumNames?: [value: unknown, name: string][];
  format?: string;
  contentMediaType?: string;
  xml?: XmlHints;
  /** The name of the outermost named schema that describes the value, after which XML names an element. */
  schemaName?: string;
  /** On the `data` of an event: the value travels as JSON text. */
  json?: true;
}

export interface StringRules {
  /** What a program holds: text, a `Date`, a `Uint8Array` that travels as base64, or a `File`, to which no rule applies. */
  as: "string" | "date" | "bytes" | "file";
  minLength?: number;
  maxLength?: number;
  patterns: string[];
  /** Those that are asserted, whether specwire knows them or not. */
  formats: string[];
}

export interface NumberRules {
  /** What a program holds. An `int64` is a number that must be exact. */
  as: "number" | "int64" | "bigint";
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf: number[];
  /** From a format such as `int32`: the value is an integer in this range. */
  range?: [lowest: number, highest: number];
}

export interface ArrayRules {
  prefixItems: Resolved[];
  /** The items after those. It accepts anything where the document says nothing. */
  items: Resolved;
  /** `unevaluatedItems`, where the value decides which items it reaches. Otherwise it is merged into the above. */
  unevaluated: Remainder[];
  contains: { schema: Resolved; minContains: number; maxContains?: number }[];
  minItems?: number;
  maxItems?: number;
  uniqueItems: boolean;
}

export interface ObjectRules {
  /** Every name that is declared or required, in the document's order. */
  properties: Map<string, Property>;
  /** For names that are not among the `properties`. */
  patternProperties: Map<string, Omit<Property, "required">>;
  /**
   * The schema of all other names. It is `undefined` where they are undeclared, so that a reply leaves them out and a
   * type does not show them. An object that declares nothing admits any name.
   */
  additionalProperties: Resolved | undefined;
  /** It admits any name only because its `properties` are empty. */
  hasEmptyProperties: boolean;
  /** Whether undeclared names are refused. */
  closed: boolean;
  /** Exactly what `additionalProperties` and `unevaluatedProperties` demand, for validators. */
  remainders: Remainder[];
  propertyNames: Resolved;
  minProperties?: number;
  maxProperties?: number;
}

export interface Property {
  schema: Resolved;
  /** Where it is declared, and not where a reference leads from there. */
  source?: object;
  /** Never where it is hidden. */
  required: boolean;
  /** It does not travel in this direction: it is `readOnly` in a request, or `writeOnly` or `false` in a response. */
  hidden: boolean;
  /** A discriminator, or the condition of a refinement, allows it fewer values than its own schemas do. */
  isTag?: boolean;
}

/** `schema` applies to the properties or items that are not evaluated. */
export interface Remainder {
  schema: Resolved;
  evaluated: Evaluated[];
}

/** The properties or items that a subschema evaluates, provided that the value is valid by all of `when`. */
export interface Evaluated {
  when: Resolved[];
  all?: true;
  names?: string[];
  patterns?: string[];
  /** The number of leading items. */
  count?: number;
  contains?: Resolved;
}

export interface Branch {
  /** What the branch adds to the schema that holds it. */
  readonly own: Resolved;
  /** The branch merged with the schema that holds it, and with the tag that selects it. */
  readonly whole: Resolved;
}

export interface Union {
  /** The same object in every schema that this union is merged into. */
  source: object;
  branches: Branch[];
  /** A value that is valid by several of the branches that it is tried against is refused. */
  exclusive: boolean;
  tag: Tag | undefined;
}

/** The property by whose value an object finds its branches. */
export interface Tag {
  property: string;
  /** It is the document's discriminator, so its value selects a branch whatever other branches would accept. */
  declared: boolean;
  /** It does not travel in this direction, so a validator must try every branch. */
  hidden: boolean;
  /** The values have the property's type: `1`, and not `"1"`, for an integer. */
  cases: Map<Primitive, Branch[]>;
  /** For an object without the property, and for one with a value that no case lists. With none, it is refused. */
  absent: Branch[];
  unlisted: Branch[];
}

export interface Conditional {
  /** Means what plain JSON Schema says: it hides no property, and implies no type. */
  if: Resolved;
  /** Set where the condition is only that an object has this property. */
  property?: string;
  then: Resolved;
  else: Resolved;
}

export interface Refinement {
  when: Resolved;
  /** The variant merged with what then holds. Its own choices are only those that this brings in. */
  schema: Resolved;
}
