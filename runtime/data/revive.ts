import { fromBase64 } from "./base64.js";
import { branchOf } from "./branch.js";
import { spendValues, WEIGHT } from "./budget.js";
import { parseDateTime } from "./date-time.js";
import { DecodeError, within } from "./decode-error.js";
import { survivesAsNumber } from "./digits.js";
import { withMemory } from "./memory.js";
import { type Fields, isRecord, setField } from "./record.js";
import { anyShape, itemShape, propertyShape, type Shape, type SingleShape } from "./shape.js";

const ROUNDED = "is too large to be read without rounding";

/**
 * Turns freshly decoded data into the value that its type promises, in place: base64 becomes bytes, large integers
 * stay exact or are refused, and hidden properties are dropped. A value of the wrong type is left for a validator.
 */
export function revive(value: unknown, shape: Shape): unknown {
  return withMemory(() => reviveValue(value, shape));
}

function reviveValue(value: unknown, declared: Shape): unknown {
  const shape = branchOf(declared, value);
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      value[index] = reviveAt(index, value[index], shape.type === "array" ? itemShape(shape, index) : anyShape);
    }
    return value;
  }
  if (typeof value === "string" && "dateTime" in shape) return reviveDateTime(value);
  return isRecord(value) ? reviveFields(value, shape) : reviveScalar(value, shape.type);
}

function reviveFields(record: Fields, shape: SingleShape): Fields {
  for (const name of Object.keys(record)) {
    const fieldShape = shape.type === "object" ? propertyShape(shape, name) : anyShape;
    if (!fieldShape && shape.type === "object" && shape.hidden?.includes(name)) {
      delete record[name];
      continue;
    }
    const field = reviveAt(name, record[name], fieldShape ?? anyShape);
    if (field !== record[name]) setField(record, name, field);
  }
  return record;
}

function reviveAt(key: string | number, value: unknown, shape: Shape): unknown {
  return within(key, () => reviveValue(value, shape));
}

function reviveScalar(value: unknown, type: SingleShape["type"]): unknown {
  if (typeof value === "string") {
    if (type === "bytes" || type === "file") spendValues(WEIGHT[type]);
    if (type === "bytes") return fromBase64(value) ?? refuse("must be base64");
    return type === "file" ? new File([value], "") : value;
  }
  if (typeof value === "bigint") {
    if (type === "bigint") return BigInt.asIntN(64, value) === value ? value : refuse("must fit in 64 bits");
    if (type === "int64" || type === "integer") return exact(Number(value));
    if (survivesAsNumber(String(value))) return Number(value);
    return type === "any" ? value : type === "number" ? refuse(ROUNDED) : Number(value);
  }
  if (Number.isInteger(value)) {
    if (type === "bigint") return BigInt(exact(value as number));
    return type === "int64" ? exact(value as number) : value;
  }
  if (value instanceof Uint8Array) {
    if (type === "file") {
      spendValues(WEIGHT.file);
      return new File([value as BlobPart], "");
    }
    if (type !== "bytes" && type !== "any") refuse("must not be a byte string");
  }
  return value instanceof Blob && type !== "file" && type !== "any" ? refuse("must not be a file") : value;
}

function reviveDateTime(text: string): Date {
  return parseDateTime(text) ?? refuse("must be a date-time, such as 2024-01-02T03:04:05Z");
}

function exact(integer: number): number {
  return Number.isSafeInteger(integer) ? integer : refuse(ROUNDED);
}

function refuse(message: string): never {
  throw new DecodeError(message);
}
