// What the compiled writers of a generated server call. They write straight into a buffer, and must give what `prune`
// and the plain encoder would. So a value that is unusual, or is not what its schema says, is handed to those.

import { branchOf } from "../../data/branch.js";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { withMemory } from "../../data/memory.js";
import { pruneField } from "../../data/prune.js";
import { type Fields, getField, isRecord } from "../../data/record.js";
import { type ArrayShape, anyShape, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import type { Key, Packed } from "./key.js";

/** Writes a value. It gives `false`, and writes nothing, for one that an object leaves out, such as `undefined`. */
export type Write = (out: Writer, value: unknown) => boolean;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

// A value that holds itself would fill the buffer until the stack ran out. `prune` fails on it without that cost.
const DEEPEST_WALK = 32;
const FIRST_SIZE = 1 << 16;
// A buffer that has grown larger is let go after its run.
const LARGEST_KEPT = 1 << 20;

// Called so in a `for…in` loop, V8 knows the answer, and reads the field without a lookup.
const isOwn = Object.prototype.hasOwnProperty;

/**
 * What runs for every field belongs to each format's own class, though the two look alike: V8 compiles a shared method
 * once for both, which makes a reply a fifth slower.
 */
export abstract class Writer extends ByteBuffer {
  private depth = 0;

  constructor() {
    super(FIRST_SIZE);
  }

  /** Gives what `closeObject` takes. */
  abstract openObject(): number;
  /** A property that has no writer of its own. */
  abstract field(key: Key, value: unknown, shape?: Shape): void;
  abstract nested(key: Key, value: unknown, write: Write): void;
  abstract closeObject(start: number): true;
  protected abstract namedField(name: string, value: unknown, shape: Shape | undefined, write: Write | undefined): void;
  protected abstract items(items: readonly unknown[], write: Write | undefined, shape: ArrayShape | undefined): void;
  protected abstract valueAt(at: number, value: unknown, shape?: Shape): boolean;
  /** Writes data that has been through `prune`. */
  protected abstract encoded(at: number, value: unknown): number;

  /** The result is a view of the buffer, and is overwritten by the next run. */
  run(write: Write, value: unknown): Uint8Array {
    this.length = 0;
    if (!write(this, value)) this.value(null);
    const { bytes } = this;
    if (this.capacity > LARGEST_KEPT) this.allocate(FIRST_SIZE);
    return bytes;
  }

  /** A key is written beyond `length`, so that it is dropped if no value follows. */
  protected packed(at: number, packed: Packed): number {
    const end = at + packed.length;
    this.reserve(end + 16);
    const { view } = this;
    view.setFloat64(at, packed.firstEight, true);
    if (packed.length <= 8) return end;
    view.setFloat64(at + 8, packed.secondEight, true);
    if (packed.length > 16) this.memory.set(packed.bytes, at);
    return end;
  }

  /** Writes any value by its shape, without compiled help. */
  value(value: unknown, shape?: Shape): boolean {
    return this.valueAt(this.length, value, shape);
  }

  /** `write` is for the items, where they have a writer of their own. */
  list(value: unknown, shape: Shape, write?: Write): boolean {
    if (!Array.isArray(value) || (value as unknown as Fields).toJSON) return this.value(value, shape);
    const list = write ? undefined : branchOf(shape, value);
    this.items(value, write, list?.type === "array" ? list : undefined);
    return true;
  }

  /** The properties that `patternProperties` and `additionalProperties` admit. `writeRest` is for the latter. */
  others(value: Fields, shape: Shape, writeRest?: Write): void {
    const object = shape as ObjectShape;
    for (const name in value) {
      if (!isOwn.call(value, name) || Object.hasOwn(object.properties, name)) continue;
      const fieldShape = propertyShape(object, name);
      if (fieldShape)
        this.namedField(name, value[name], fieldShape, fieldShape === object.rest ? writeRest : undefined);
    }
  }

  /** For all but JSON's scalars. Lists and objects are walked in place, where `prune` would copy them. */
  protected structureAt(at: number, value: unknown, declared: Shape = anyShape): boolean {
    const isList = Array.isArray(value);
    if (!(isList || isRecord(value)) || (value as Fields).toJSON || this.depth === DEEPEST_WALK)
      return this.prunedAt(at, value, declared);
    const shape = branchOf(declared, value);
    if (declared.type !== "any" && shape.type !== (isList ? "array" : "object"))
      return this.prunedAt(at, value, declared);
    this.length = at;
    this.depth++;
    if (isList) this.items(value, undefined, shape.type === "array" ? shape : undefined);
    else this.fields(value, shape);
    this.depth--;
    return true;
  }

  private fields(value: Fields, shape: Shape): void {
    const start = this.openObject();
    if (shape.type === "object") {
      for (const name in shape.properties)
        this.namedField(name, getField(value, name), shape.properties[name], undefined);
      if (shape.rest || shape.patterns) this.others(value, shape);
    } else {
      for (const name in value) if (isOwn.call(value, name)) this.namedField(name, value[name], shape, undefined);
    }
    this.closeObject(start);
  }

  private prunedAt(at: number, value: unknown, shape: Shape): boolean {
    const plain = pruneField(value, shape);
    if (plain === undefined) return false;
    if (typeof plain === "string") return this.valueAt(at, plain);
    this.length = this.encoded(at, plain);
    return true;
  }

  protected compiledAt(at: number, value: unknown, write: Write): boolean {
    const kept = this.length;
    this.length = at;
    if (write(this, value)) return true;
    this.length = kept;
    return false;
  }
}

/** Runs a compiled writer. A getter inside the value may start another run, which then gets a buffer of its own. */
export function pooled(create: () => Writer): (write: Write, value: unknown) => Uint8Array {
  let idle: Writer | undefined;
  return (write, value) => {
    const writer = idle ?? create();
    idle = undefined;
    const written = withMemory(() => writer.run(write, value));
    idle = writer;
    return written;
  };
}
