// What the compiled writers of a generated server call. They write straight into a buffer, and hand every value that
// is not what its schema says to `prune` and the plain encoder, so that both ways always give the same result.
import { narrow } from "../values/narrow.js";
import { pruneField } from "../values/prune.js";
import type { Fields } from "../values/record.js";
import { anyShape, type ObjectShape, propertyShape, type Shape } from "../values/shape.js";

/** Writes a value. It gives `false`, and writes nothing, for one that an object leaves out, such as `undefined`. */
export type Write = (out: Writer, value: unknown) => boolean;

/** A property name, encoded in advance for each format. */
export interface Key {
  readonly json: Packed;
  readonly cbor: Packed;
}

/** Bytes to be stored eight at a time. UTF-8 never has the bits of a NaN, so a float carries them as they are. */
export interface Packed {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly firstEight: number;
  readonly secondEight: number;
}

export const utf8: InstanceType<typeof TextEncoder> = new TextEncoder();

export function key(name: string): Key {
  const text = utf8.encode(name);
  const { length } = text;
  const wide = length < 0x10000 ? [0x79, length >> 8, length] : [0x7a, length >> 24, length >> 16, length >> 8, length];
  const head = length < 24 ? [0x60 + length] : length < 0x100 ? [0x78, length] : wide;
  return { json: pack(utf8.encode(`,${JSON.stringify(name)}:`)), cbor: pack(Uint8Array.from([...head, ...text])) };
}

export function pack(bytes: Uint8Array): Packed {
  const padded = new Uint8Array(16);
  padded.set(bytes.subarray(0, 16));
  const view = new DataView(padded.buffer);
  return { bytes, length: bytes.length, firstEight: view.getFloat64(0, true), secondEight: view.getFloat64(8, true) };
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** The branch of a union that describes an object. */
export function branchOf(shape: Shape, value: Fields): Shape {
  return narrow(shape, value);
}

const FIRST_SIZE = 1 << 16;
const LARGEST_KEPT = 1 << 20;

export abstract class Writer {
  protected bytes = new Uint8Array(FIRST_SIZE);
  protected view = new DataView(this.bytes.buffer);
  protected at = 0;
  /** Fields written so far in the innermost open object. */
  protected count = 0;
  readonly #outerCounts: number[] = [];
  #depth = 0;
  #capacity = FIRST_SIZE;

  protected abstract string(value: string): void;
  protected abstract number(value: number): void;
  protected abstract keyword(value: boolean | null): void;
  /** Writes data that has been through `prune`. */
  protected abstract encoded(value: unknown): void;
  protected abstract key(key: Key): void;
  protected abstract dynamicKey(name: string): void;
  protected abstract items(items: readonly unknown[], write: Write | undefined): void;
  protected abstract startObject(): void;
  protected abstract endObject(start: number): void;

  /** The result is a view of the buffer, and is overwritten by the next run. */
  run(write: Write, value: unknown): Uint8Array {
    this.at = 0;
    this.#depth = 0;
    if (!write(this, value)) this.keyword(null);
    const written = this.bytes.subarray(0, this.at);
    if (this.bytes.length > LARGEST_KEPT) this.#replace(new Uint8Array(FIRST_SIZE));
    return written;
  }

  /** Writes any value by its shape, without compiled help. */
  value(value: unknown, shape: Shape = anyShape): boolean {
    if (typeof value === "string") this.string(value);
    else if (typeof value === "number") this.number(value);
    else if (typeof value === "boolean" || value === null) this.keyword(value);
    else return this.#pruned(value, shape);
    return true;
  }

  #pruned(value: unknown, shape: Shape): boolean {
    const plain = pruneField(value, shape);
    if (plain === undefined) return false;
    if (typeof plain === "string") this.string(plain);
    else this.encoded(plain);
    return true;
  }

  /** Without `write`, the items are scalars. */
  list(value: unknown, shape: Shape, write?: Write): boolean {
    if (!Array.isArray(value) || (value as unknown as Fields).toJSON) return this.value(value, shape);
    this.items(value, write);
    return true;
  }

  openObject(): number {
    const start = this.at;
    this.#outerCounts[this.#depth++] = this.count;
    this.count = 0;
    this.startObject();
    return start;
  }

  /** A property that has no writer of its own. */
  field(key: Key, value: unknown, shape?: Shape): void {
    if (value === undefined) return;
    const start = this.at;
    this.key(key);
    if (this.value(value, shape)) this.count++;
    else this.at = start;
  }

  nested(key: Key, value: unknown, write: Write): void {
    if (value === undefined) return;
    const start = this.at;
    this.key(key);
    if (write(this, value)) this.count++;
    else this.at = start;
  }

  /** The properties that `patternProperties` and `additionalProperties` admit. `writeRest` is for the latter. */
  others(value: Fields, shape: Shape, writeRest?: Write): void {
    const object = shape as ObjectShape;
    for (const name of Object.keys(value)) {
      const fieldShape = Object.hasOwn(object.properties, name) ? undefined : propertyShape(object, name);
      if (!fieldShape) continue;
      const start = this.at;
      this.dynamicKey(name);
      const written =
        writeRest && fieldShape === object.rest ? writeRest(this, value[name]) : this.value(value[name], fieldShape);
      if (written) this.count++;
      else this.at = start;
    }
  }

  closeObject(start: number): true {
    this.endObject(start);
    this.count = this.#outerCounts[--this.#depth] ?? 0;
    return true;
  }

  protected reserve(size: number): void {
    if (this.at + size > this.#capacity) this.#grow(size);
  }

  #grow(size: number): void {
    const larger = new Uint8Array(Math.max(this.bytes.length * 2, this.at + size));
    larger.set(this.bytes.subarray(0, this.at));
    this.#replace(larger);
  }

  #replace(bytes: Uint8Array<ArrayBuffer>): void {
    this.bytes = bytes;
    this.#capacity = bytes.length;
    this.view = new DataView(bytes.buffer);
  }

  protected byte(value: number): void {
    this.reserve(1);
    this.bytes[this.at++] = value;
  }

  protected packed(packed: Packed): void {
    const { length } = packed;
    this.reserve(length + 16);
    const { view, at } = this;
    view.setFloat64(at, packed.firstEight, true);
    view.setFloat64(at + 8, packed.secondEight, true);
    if (length > 16) this.bytes.set(packed.bytes, at);
    this.at = at + length;
  }

  /** Writes UTF-8, with U+FFFD for a lone surrogate. */
  protected text(value: string): void {
    this.reserve(value.length * 3);
    this.at += utf8.encodeInto(value, this.bytes.subarray(this.at)).written;
  }
}

/** Runs a compiled writer. A getter inside the value may start another run, which then gets a buffer of its own. */
export function pooled(create: () => Writer): (write: Write, value: unknown) => Uint8Array {
  let idle: Writer | undefined;
  return (write, value) => {
    const writer = idle ?? create();
    idle = undefined;
    const written = writer.run(write, value);
    idle = writer;
    return written;
  };
}
