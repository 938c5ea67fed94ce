import type { Fields } from "../../../runtime/data/record.js";
import { equals } from "../../../runtime/data/validation/equality.js";
import { formats } from "../../../runtime/data/validation/formats.js";
import type { SchemaObject } from "../../load/document.js";
import type { Int64 } from "../../model/api.js";
import { typesOf } from "../../model/schema/schema-index.js";
import { listedValues } from "./facts.js";
import { PLAIN_KEYWORDS, type Rule } from "./rule.js";

const STRING_KEYWORDS: readonly string[] = ["minLength", "maxLength", "pattern"];

export const ANNOTATIONS = new Set(
  "title description deprecated default examples readOnly writeOnly xml contentMediaType contentSchema".split(" "),
);
const PLAIN = new Set([...ANNOTATIONS, ...PLAIN_KEYWORDS, "format", "enum", "const"]);

/** Whether `plainRule` does all that the keyword asks. */
export function isPlain(keyword: string): boolean {
  return PLAIN.has(keyword);
}

/** The part of a rule that needs no other validator. Validators see a file as its name, which nothing constrains. */
export function plainRule(node: SchemaObject, int64: Int64, isFile: boolean): Rule {
  const rule: Rule = {};
  for (const keyword of PLAIN_KEYWORDS) {
    const value = node[keyword];
    if (value === undefined || value === false || (isFile && STRING_KEYWORDS.includes(keyword))) continue;
    (rule as Fields)[keyword] = value;
  }
  const { format = "", enum: listed } = node;
  const types = typesOf(node);
  if (Object.hasOwn(formats, format) && (types?.includes("string") ?? true)) rule.format = format;
  const range = integerRange(format, int64);
  if (range && (types?.some((type) => type === "integer" || type === "number") ?? true)) rule.integerIn = range;
  const values = listedValues(node);
  if (values && !isFile) {
    rule.enum = "const" in node && listed ? listed.filter((value) => equals(value, node.const)) : values;
  }
  return rule.enum?.length === 0 || types?.length === 0 ? { never: true } : rule;
}

/** The values of a format such as `int32` or `uint8`. */
function integerRange(format: string, int64: Int64): [lowest: number, highest: number] | undefined {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)$/.exec(format) ?? [];
  if (bits === undefined) return undefined;
  if (bits === "64" && (int64 === "number" || unsigned)) {
    return [unsigned ? 0 : Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];
  }
  const size = 2 ** Number(bits);
  return unsigned ? [0, size - 1] : [-size / 2, size / 2 - 1];
}
