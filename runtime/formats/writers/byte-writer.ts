// What the writers of JSON and CBOR share. They write straight into a buffer what `prune` and the plain encoder would.

import { branchOf } from "../../data/branch.js";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { withMemory } from "../../data/memory.js";
import { pruneField } from "../../data/prune.js";
import { type Fields, getField, isRecord } from "../../data/record.js";
import { type ArrayShape, anyShape, type ObjectShape, type Shape } from "../../data/shape.js";
import type { Key, Packed } from "./key.js";
import { isList, listShapeOf, otherShapeOf, type Write, type Writer } from "./writer.js";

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
export abstract class ByteWriter extends ByteBuffer implements Writer {
  private depth = 0;

  constructor() {
    super(FIRST_SIZE);
  }

  abstract openObject(): number;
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

  value(value: unknown, shape?: Shape): boolean {
    return this.valueAt(this.length, value, shape);
  }

  list(value: unknown, shape: Shape, write?: Write): boolean {
    if (!isList(value)) return this.value(value, shape);
    this.items(value, write, write ? undefined : listShapeOf(shape, value));
    return true;
  }

  others(value: Fields, shape: Shape, writeRest?: Write): void {
    const object = shape as ObjectShape;
    for (const name in value) {
      const fieldShape = isOwn.call(value, name) && otherShapeOf(object, name);
      if (fieldShape)
        this.namedField(name, value[name], fieldShape, fieldShape === object.rest ? writeRest : undefined);
    }
  }

  /** For all but JSON's scalars. Lists and objects are walked in place, where `prune` would copy them. */
  protected structureAt(at: number, value: unknown, declared: Shape = anyShape): boolean {
    const isArray = Array.isArray(value);
    if (!(isArray || isRecord(value)) || (value as Fields).toJSON || this.depth === DEEPEST_WALK)
      return this.prunedAt(at, value, declared);
    const shape = branchOf(declared, value);
    if (declared.type !== "any" && shape.type !== (isArray ? "array" : "object"))
      return this.prunedAt(at, value, declared);
    this.length = at;
    this.depth++;
    if (isArray) this.items(value, undefined, shape.type === "array" ? shape : undefined);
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
export function pooled(create: () => ByteWriter): (write: Write, value: unknown) => Uint8Array {
  let idle: ByteWriter | undefined;
  return (write, value) => {
    const writer = idle ?? create();
    idle = undefined;
    const written = withMemory(() => writer.run(write, value));
    idle = writer;
    return written;
  };
}
