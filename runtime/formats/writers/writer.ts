// What the compiled writers of a generated server call. Whatever implements it must agree with `prune`, and so hands
// over to that a value which is unusual, or is not what its schema says.

import { branchOf } from "../../data/branch.js";
import type { Fields } from "../../data/record.js";
import { type ArrayShape, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import type { Key } from "./key.js";

/** Writes a value. It gives `false`, and writes nothing, for one that an object leaves out, such as `undefined`. */
export type Write = (out: Writer, value: unknown) => boolean;

export interface Writer {
  /** Gives what `closeObject` takes. */
  openObject(): number;
  /** A property that has no writer of its own. */
  field(key: Key, value: unknown, shape?: Shape): void;
  nested(key: Key, value: unknown, write: Write): void;
  /** The properties that `patternProperties` and `additionalProperties` admit. `writeRest` is for the latter. */
  others(value: Fields, shape: Shape, writeRest?: Write): void;
  closeObject(start: number): true;
  /** `write` is for the items, where they have a writer of their own. */
  list(value: unknown, shape: Shape, write?: Write): boolean;
  /** Writes any value by its shape, without compiled help. */
  value(value: unknown, shape?: Shape): boolean;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) && !(value as unknown as Fields).toJSON;
}

export function listShapeOf(declared: Shape, list: unknown[]): ArrayShape | undefined {
  const shape = declared.type === "array" ? declared : branchOf(declared, list);
  return shape.type === "array" ? shape : undefined;
}

/** The shape of a property that `others` is to write. */
export function otherShapeOf(object: ObjectShape, name: string): Shape | undefined {
  return Object.hasOwn(object.properties, name) ? undefined : propertyShape(object, name);
}
