// Runs a compiled writer to get data in place of bytes: what `prune` would give, for a host that writes JSON itself.
// A list or an object that loses nothing is not copied, so the result may share parts with the value.

import { isNative } from "../../data/json-text.js";
import { withMemory } from "../../data/memory.js";
import { pruneField } from "../../data/prune.js";
import { type Fields, setField } from "../../data/record.js";
import { anyShape, type ObjectShape, type Shape } from "../../data/shape.js";
import type { Key } from "./key.js";
import { isList, listShapeOf, otherShapeOf, type Write, type Writer } from "./writer.js";

export interface Projection {
  readonly data: unknown;
  /** It holds no bytes and no `bigint`, so `JSON.stringify` can write it. */
  readonly isNative: boolean;
}

export function project(write: Write, value: unknown): Projection {
  const projector = new Projector(value);
  withMemory(() => write(projector, value));
  return { data: projector.result ?? null, isNative: projector.isNative };
}

function isJsonScalar(value: unknown): boolean {
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean" || value === null;
}

type Named = Pick<Key, "name">;

const NO_NAMES: readonly string[] = [];

class Projector implements Writer {
  isNative = true;
  /** What the last writer made of its value. */
  result: unknown;
  // These four describe the innermost open object. It needs no copy while its own keys are the ones written, in order.
  private source: unknown;
  private names = NO_NAMES;
  private kept = 0;
  private copy: Fields | undefined;

  constructor(value: unknown) {
    this.source = value;
  }

  openObject(): number {
    const isPlain = Object.getPrototypeOf(this.source) === Object.prototype;
    this.names = isPlain ? Object.keys(this.source as Fields) : NO_NAMES;
    this.kept = 0;
    this.copy = isPlain ? undefined : {};
    return 0;
  }

  field(key: Named, value: unknown, shape?: Shape): void {
    if (value === undefined) return;
    if (isJsonScalar(value) && this.isNext(key.name)) this.kept++;
    else if (this.value(value, shape)) this.put(key.name, value);
  }

  nested(key: Named, value: unknown, write: Write): void {
    if (value === undefined) return;
    const { source, names, kept, copy } = this;
    this.source = value;
    const isWritten = write(this, value);
    this.source = source;
    this.names = names;
    this.kept = kept;
    this.copy = copy;
    if (isWritten) this.put(key.name, value);
  }

  others(value: Fields, shape: Shape, writeRest?: Write): void {
    const object = shape as ObjectShape;
    for (const name of Object.keys(value)) {
      const fieldShape = otherShapeOf(object, name);
      if (writeRest && fieldShape === object.rest) this.nested({ name }, value[name], writeRest);
      else if (fieldShape) this.field({ name }, value[name], fieldShape);
    }
  }

  closeObject(): true {
    this.result = this.copy ?? (this.kept === this.names.length ? this.source : this.startCopy());
    return true;
  }

  list(value: unknown, shape: Shape, write?: Write): boolean {
    if (!isList(value)) return this.value(value, shape);
    const itemShape = write ? undefined : listShapeOf(shape, value)?.items;
    let items = value;
    for (let index = 0; index < value.length; index++) {
      const item = value[index];
      if (isJsonScalar(item)) continue;
      this.source = item;
      const isWritten = write ? write(this, item) : this.value(item, itemShape);
      if (isWritten && this.result === item) continue;
      if (items === value) items = [...value];
      items[index] = this.result ?? null;
    }
    this.result = items;
    return true;
  }

  value(value: unknown, shape: Shape = anyShape): boolean {
    if (isJsonScalar(value)) this.result = value;
    else {
      this.result = pruneField(value, shape);
      this.isNative &&= isNative(this.result);
    }
    return this.result !== undefined;
  }

  private isNext(name: string): boolean {
    return this.kept < this.names.length && this.names[this.kept] === name;
  }

  /** Takes the last result into the open object. */
  private put(name: string, given: unknown): void {
    if (this.result === given && this.isNext(name)) this.kept++;
    else setField(this.copy ?? this.startCopy(), name, this.result);
  }

  private startCopy(): Fields {
    const copy: Fields = {};
    for (let at = 0; at < this.kept; at++) {
      const name = this.names[at] as string;
      setField(copy, name, (this.source as Fields)[name]);
    }
    this.names = NO_NAMES;
    this.copy = copy;
    return copy;
  }
}
