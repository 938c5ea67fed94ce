import { fromBase64 } from "./base64.js";
import { branchOf } from "./branch.js";
import { isNullable } from "./branches.js";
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
 * So is a value that is not `isValid`, whole: without a property that one branch hides, it might pass for another.
 */
export function revive(value: unknown, shape: Shape, isValid?: (revived: unknown) => boolean): unknown {
  const undecided: Hidden[] = [];
  const revived = withMemory(() => reviveValue(value, shape, undecided, false));
  if (undecided.length > 0 && (isValid?.(revived) ?? true)) for (const [record, name] of undecided) delete record[name];
  return revived;
}

type Hidden = [record: Fields, name: string];

/** What is hidden below a union with no tag goes on the `undecided` list. */
function reviveValue(value: unknown, declared: Shape, undecided: Hidden[], isBelowUnion: boolean): unknown {
  const shape = branchOf(declared, value);
  if (typeof value === "string" && "dateTime" in shape) return reviveDateTime(value);
  if (!Array.isArray(value) && !isRecord(value)) return reviveScalar(value, shape.type);
  const isInDoubt = isBelowUnion || isUntaggedChoice(declared);
  const reviveAt = (key: string | number, member: unknown, memberShape: Shape): unknown =>
    within(key, () => reviveValue(member, memberShape, undecided, isInDoubt));

  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      value[index] = reviveAt(index, value[index], shape.type === "array" ? itemShape(shape, index) : anyShape);
    return value;
  }
  for (const name of Object.keys(value)) {
    const fieldShape = shape.type === "object" ? propertyShape(shape, name) : anyShape;
    if (!fieldShape && shape.type === "object" && shape.hidden?.includes(name)) {
      if (isInDoubt) undecided.push([value, name]);
      else delete value[name];
      continue;
    }
    const field = reviveAt(name, value[name], fieldShape ?? anyShape);
    if (field !== value[name]) setField(value, name, field);
  }
  return value;
}

function isUntaggedChoice(shape: Shape): boolean {
  if (shape.type !== "union" || !shape.direction || shape.tag) return false;
  return shape.of.length > 2 || !isNullable(shape);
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
