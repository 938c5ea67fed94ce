import { DecodeError } from "../../data/decode-error.js";
import { branchesOf, type Shape, type SingleShape } from "../../data/shape.js";

type Scalar = string | number | bigint | boolean | null;

const NULL = /^(?:|~|null|Null|NULL)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const INTEGER = /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;
const FLOAT = /^(?:[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const OLD_BOOLEAN = /^(?:(yes|y|on)|no|n|off)$/i;
// Far more digits than 64 bits have, and few enough to convert at once.
const MOST_DIGITS = 40;

/** What unquoted text means where no schema has a say: YAML 1.2.2, section 10.3.2. It may be NaN. */
export function coreValue(text: string): Scalar {
  if (NULL.test(text)) return null;
  if (BOOLEAN.test(text)) return text.toLowerCase() === "true";
  if (!INTEGER.test(text)) return FLOAT.test(text) ? Number(text) : text;
  return Number.isSafeInteger(Number(text)) || text.length > MOST_DIGITS ? Number(text) + 0 : BigInt(text);
}

/**
 * Unquoted text has its usual meaning where the shape allows that, and otherwise stays as written where the shape
 * allows a string. Null is always null, so that a missing value never turns into the word.
 */
export function plainValue(text: string, shape: Shape): Scalar {
  const value = coreValue(text);
  const allowed = (candidate: Scalar): boolean => branchesOf(shape).some((branch) => allows(branch, candidate));
  if (value === null || allowed(value)) return finite(value);
  if (allowed(text) || shape.type === "string") return text;
  const old = OLD_BOOLEAN.exec(text);
  return old && allowed(old[1] !== undefined) ? old[1] !== undefined : finite(value);
}

function allows(shape: SingleShape, value: Scalar): boolean {
  if (shape.type === "array" || shape.type === "object") return false;
  if (shape.values) return shape.values.includes(typeof value === "bigint" ? Number(value) : value);
  switch (shape.type) {
    case "any":
      return true;
    case "number":
      return Number.isFinite(value) || typeof value === "bigint";
    case "integer":
    case "int64":
    case "bigint":
      return Number.isInteger(value) || typeof value === "bigint";
    case "bytes":
    case "file":
      return typeof value === "string";
    default:
      return typeof value === shape.type;
  }
}

export function finite<Value>(value: Value): Value {
  if (typeof value === "number" && !Number.isFinite(value)) throw new DecodeError("must be a finite number");
  return value;
}
