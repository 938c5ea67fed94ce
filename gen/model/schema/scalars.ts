import type { SchemaObject } from "../../load/reading/document.js";
import { boundOf, type View, valuesOf } from "./conjunction.js";
import type { Int64, NumberRules, StringRules } from "./resolved.js";

const INTEGER_FORMAT = /^(u?)int(8|16|32|64)$/;
/** These say how a value is shown or held, and nothing of its text. */
const NOT_OF_TEXT = /^(?:binary|password|float|double|u?int(?:8|16|32|64))$/;

export function stringRules(nodes: SchemaObject[], { index, direction, dates }: View): StringRules {
  if (nodes.some((node) => index.isFile(node, direction))) return { as: "file", patterns: [], formats: [] };
  return {
    as: hasTypedFormat(nodes, "byte") ? "bytes" : dates && hasTypedFormat(nodes, "date-time") ? "date" : "string",
    minLength: boundOf(nodes, "minLength") || undefined,
    maxLength: boundOf(nodes, "maxLength"),
    patterns: [...new Set(valuesOf(nodes, "pattern"))],
    formats: [...new Set(valuesOf(nodes, "format"))].filter((format) => !NOT_OF_TEXT.test(format)),
  };
}

export function numberRules(nodes: SchemaObject[], { int64 }: View): NumberRules {
  const ranges = valuesOf(nodes, "format").flatMap((format) => rangeOf(format, int64));
  return {
    as: hasTypedFormat(nodes, "int64") ? (int64 === "bigint" ? "bigint" : "int64") : "number",
    minimum: boundOf(nodes, "minimum"),
    maximum: boundOf(nodes, "maximum"),
    exclusiveMinimum: boundOf(nodes, "exclusiveMinimum"),
    exclusiveMaximum: boundOf(nodes, "exclusiveMaximum"),
    multipleOf: [...new Set(valuesOf(nodes, "multipleOf"))],
    range:
      ranges.length > 0
        ? [Math.max(...ranges.map(({ lowest }) => lowest)), Math.min(...ranges.map(({ highest }) => highest))]
        : undefined,
  };
}

/** A format changes what a program holds only where its type stands beside it. */
function hasTypedFormat(nodes: SchemaObject[], format: string): boolean {
  return nodes.some((node) => node.format === format && node.type !== undefined);
}

function rangeOf(format: string, int64: Int64): { lowest: number; highest: number } | [] {
  const [, unsigned, bits] = INTEGER_FORMAT.exec(format) ?? [];
  if (bits === undefined) return [];
  if (bits === "64" && (int64 === "number" || unsigned))
    return { lowest: unsigned ? 0 : Number.MIN_SAFE_INTEGER, highest: Number.MAX_SAFE_INTEGER };
  const size = 2 ** Number(bits);
  return unsigned ? { lowest: 0, highest: size - 1 } : { lowest: -size / 2, highest: size / 2 - 1 };
}
