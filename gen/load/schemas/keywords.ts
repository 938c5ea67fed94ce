// Reads the keywords of one schema object, each by the function in the table below.
import { setField } from "../../../runtime/data/record.js";
import type { Schema, SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";
import { defined } from "../reading/reader.js";
import { readSunset } from "../reading/sunset.js";
import type { Node } from "../source/node.js";
import { readFormat } from "./formats.js";
import { readDependencies, readProperties, readRequired } from "./objects.js";
import { readPattern } from "./patterns.js";
import { readDefault, readEnum, readExamples, readType } from "./values.js";
import { readXml } from "./xml.js";

/** A schema object that is being read. */
export interface Draft {
  schema: SchemaObject;
  node: Node;
  reader: Reader;
  /** Of its `$ref`. */
  target: Node | undefined;
  subschema(node: Node): Schema;
}

type Read = (at: Node, draft: Draft) => void;

function into<Key extends keyof SchemaObject>(key: Key, read: (at: Node, draft: Draft) => SchemaObject[Key]): Read {
  return (at, draft) => {
    const value = read(at, draft);
    if (value !== undefined) draft.schema[key] = value;
  };
}

/** A table entry for each keyword that is stored under its own name. */
function each<Key extends keyof SchemaObject>(
  keys: Key[],
  read: (at: Node, draft: Draft) => SchemaObject[Key],
): [string, Read][] {
  return keys.map((key) => [key, into(key, read)]);
}

const KEYWORDS = new Map<string, Read>([
  ...each(["title", "description"], (at, { reader }) => reader.text(at)),
  ...each(["deprecated", "readOnly", "writeOnly", "uniqueItems"], (at, { reader }) => reader.flag(at)),
  ...each(["minimum", "maximum"], (at, { reader }) => reader.number(at)),
  ...each(["minLength", "maxLength", "minItems", "maxItems"], readCount),
  ...each(["minContains", "maxContains", "minProperties", "maxProperties"], readCount),
  ...each(["multipleOf"], readDivisor),
  ...each(["pattern"], (at, { reader }) => readPattern(reader.text(at), at, reader.problems)),
  ...each(["allOf", "anyOf", "oneOf", "prefixItems"], readSchemaList),
  ...each(["not", "if", "then", "else", "contains", "propertyNames", "contentSchema"], readSubschema),
  ...each(["additionalProperties", "unevaluatedProperties", "unevaluatedItems"], readSubschema),
  ...each(["patternProperties"], readPatternProperties),
  ...each(["xml"], (at, { reader }) => readXml(at, reader)),
  ["required", readRequired],
  ["dependentRequired", readDependencies],
  ["dependentSchemas", readDependencies],
  ["dependencies", readDependencies],
  ["items", readItems],
  ...each(["const"], (at) => at.value),
  ["example", readExamples],
  ["examples", readExamples],
  ["x-example", readExamples],
  ["x-sunset", (at, { schema, reader }) => Object.assign(schema, defined({ sunset: readSunset(at, reader) }))],
  ["schema", warnOfWrapper],
  ["content", warnOfWrapper],
  ["divisibleBy", unsupported('Use "multipleOf".')],
  ["extends", unsupported('Use "allOf".')],
]);

/** These depend on other keywords, so they are read last and in this order. */
const LATE_KEYWORDS = new Map<string, Read>([
  ["properties", readProperties],
  ["exclusiveMinimum", exclusiveBound("exclusiveMinimum", "minimum")],
  ["exclusiveMaximum", exclusiveBound("exclusiveMaximum", "maximum")],
  ["type", readType],
  ["contentMediaType", readFormat],
  ["contentEncoding", readFormat],
  ["format", readFormat],
  ["enum", readEnum],
  ["default", readDefault],
]);

const READ_ELSEWHERE = `$ref $dynamicRef $recursiveRef $id id $schema $anchor $dynamicAnchor $defs $comment
  definitions nullable discriminator additionalItems externalDocs`.split(/\s+/);
const KNOWN = [...KEYWORDS.keys(), ...LATE_KEYWORDS.keys(), ...READ_ELSEWHERE];
const BESIDE_OLD_REFERENCE = /^(?:title|description|deprecated|readOnly|writeOnly|default|examples?|xml|x-.*)$/;

export function readKeywords(draft: Draft, skipped: readonly string[]): void {
  const late = new Map<string, Node>();
  for (const at of draft.node.children()) {
    const read = KEYWORDS.get(at.key);
    if (skipped.includes(at.key)) continue;
    if (!read && !LATE_KEYWORDS.has(at.key)) draft.reader.checkSpelling(at, KNOWN);
    else if (isHiddenByReference(at, draft)) continue;
    else if (read) read(at, draft);
    else late.set(at.key, at);
  }
  for (const [keyword, read] of LATE_KEYWORDS) {
    const at = late.get(keyword);
    if (at) read(at, draft);
  }
}

/** Before 3.1, a `$ref` replaces the constraints beside it. Annotations there can only mean one thing, and are kept. */
function isHiddenByReference(at: Node, { reader, target }: Draft): boolean {
  if (!target || !reader.hasOldSchemas || BESIDE_OLD_REFERENCE.test(at.key)) return false;
  if (at.key === "required" && typeof at.value === "boolean") return false;
  if (target.get(at.key)?.value !== at.value)
    reader.ignoredSibling(at, "Put the $ref in an allOf, so that both apply.");
  return true;
}

function readSubschema(at: Node, { subschema }: Draft): Schema {
  return subschema(at);
}

function readSchemaList(at: Node, { reader, subschema }: Draft): Schema[] | undefined {
  // A lone reference here is more likely one to a schema than to a list of them.
  const isLone = at.reference !== undefined && !reader.follow(at)?.isList;
  const items = isLone ? [at] : reader.list(at);
  return items.length > 0 ? items.map(subschema) : reader.mistyped(at, "a list of at least one schema");
}

function readCount(at: Node, { reader }: Draft): number | undefined {
  const count = reader.number(at);
  return count === undefined || (Number.isInteger(count) && count >= 0)
    ? count
    : reader.mistyped(at, "a whole number from 0 up");
}

function readDivisor(at: Node, { reader }: Draft): number | undefined {
  const divisor = reader.number(at);
  return divisor === undefined || divisor > 0 ? divisor : reader.mistyped(at, "a number above 0");
}

function readPatternProperties(at: Node, { reader, subschema }: Draft): Record<string, Schema> {
  const patterns: Record<string, Schema> = {};
  for (const entry of reader.entries(at)) {
    const pattern = readPattern(entry.key, entry, reader.problems);
    if (pattern !== undefined) setField(patterns, pattern, subschema(entry));
  }
  return patterns;
}

/** Older drafts wrote a tuple as a list under `items`. Authors of 2.0 and 3.0 also wrap one schema for all items so. */
function readItems(at: Node, { schema, node, reader, subschema }: Draft): void {
  const [first, ...others] = at.isList ? at.children() : [at];
  const rest = node.get("additionalItems");
  if (!first) return;
  if (!at.isList || (reader.hasOldSchemas && others.length === 0 && !rest)) {
    schema.items = subschema(first);
    if (at.isList)
      reader.problems.warn(
        at,
        "items-list",
        '"items" is a list, whose schema is applied to every item',
        "Remove the list around it.",
      );
    return;
  }
  schema.prefixItems = [first, ...others].map(subschema);
  if (rest) schema.items = subschema(rest);
  reader.problems.warn(
    at,
    "items-list",
    '"items" is a list, and is read as a tuple',
    'Use "prefixItems" of OpenAPI 3.1.',
  );
}

/** Before 3.1 it is a flag on the inclusive bound. Either form turns up in every version. */
function exclusiveBound(exclusive: "exclusiveMinimum" | "exclusiveMaximum", inclusive: "minimum" | "maximum"): Read {
  return (at, draft) => {
    const { schema, reader } = draft;
    if (!/^(?:true|false)$/.test(String(at.value))) return into(exclusive, () => reader.number(at))(at, draft);
    if (!reader.flag(at)) return;
    if (schema[inclusive] === undefined) return reader.mistyped(at, `a number, or stand beside "${inclusive}"`);
    schema[exclusive] = schema[inclusive];
    delete schema[inclusive];
  };
}

/** A body, a response or a parameter stands where its schema should, often through a `$ref`. */
function warnOfWrapper(at: Node, { reader }: Draft): void {
  const message = `This is read as a schema, where ${quote(at.key)} is no keyword and is not enforced`;
  reader.problems.warn(at, "misplaced-keyword", message, "Write or refer to the inner schema itself.");
}

function unsupported(remedy: string): Read {
  return (at, { reader }) =>
    reader.problems.warn(
      at,
      "unsupported-keyword",
      `${quote(at.key)} is from an older JSON Schema, and is not enforced`,
      remedy,
    );
}
