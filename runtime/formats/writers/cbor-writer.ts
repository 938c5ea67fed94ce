// RFC 8949, with every head in its shortest form.
import { type ArrayShape, itemShape, type Shape } from "../../data/shape.js";
import type { Key } from "./key.js";
import { unitCount } from "./output.js";
import { type Write, Writer } from "./writer.js";

const [UNSIGNED, NEGATIVE, TEXT, ARRAY, MAP] = [0x00, 0x20, 0x60, 0x80, 0xa0];
const [FALSE, TRUE, NULL, FLOAT_64] = [0xf4, 0xf5, 0xf6, 0xfb];

function headSize(argument: number): number {
  return argument < 24 ? 1 : argument < 0x100 ? 2 : argument < 0x10000 ? 3 : 5;
}

export class CborWriter extends Writer {
  readonly #encode: (value: unknown) => Uint8Array;
  /** Fields written so far in the innermost open object. */
  private count = 0;
  private readonly outerCounts: number[] = [];

  /** `encode` is the plain encoder, for unusual values. */
  constructor(encode: (value: unknown) => Uint8Array) {
    super();
    this.#encode = encode;
  }

  openObject(): number {
    this.outerCounts.push(this.count);
    this.count = 0;
    return this.at++;
  }

  field(key: Key, value: unknown, shape?: Shape): void {
    if (value !== undefined && this.valueAt(this.packed(this.at, key.cbor), value, shape)) this.count++;
  }

  nested(key: Key, value: unknown, write: Write): void {
    if (value !== undefined && this.compiledAt(this.packed(this.at, key.cbor), value, write)) this.count++;
  }

  protected namedField(name: string, value: unknown, shape: Shape | undefined, write: Write | undefined): void {
    if (value === undefined) return;
    const at = this.string(this.at, name);
    if (write ? this.compiledAt(at, value, write) : this.valueAt(at, value, shape)) this.count++;
  }

  closeObject(start: number): true {
    if (this.count < 24) this.byte(start, MAP | this.count);
    else this.at = this.headBefore(start, start + 1, this.at, MAP, this.count);
    this.count = this.outerCounts.pop() ?? 0;
    return true;
  }

  protected items(items: readonly unknown[], write: Write | undefined, shape: ArrayShape | undefined): void {
    const { length } = items;
    this.at = this.head(this.at, ARRAY, length);
    for (let index = 0; index < length; index++) {
      const item = items[index];
      const isWritten = write ? write(this, item) : this.valueAt(this.at, item, shape && itemShape(shape, index));
      if (!isWritten) this.at = this.byte(this.at, NULL);
    }
  }

  protected valueAt(at: number, value: unknown, shape?: Shape): boolean {
    if (typeof value === "string") this.at = this.string(at, value);
    else if (typeof value === "number") this.at = this.number(at, value);
    else if (typeof value === "boolean") this.at = this.byte(at, value ? TRUE : FALSE);
    else if (value === null) this.at = this.byte(at, NULL);
    else return this.structureAt(at, value, shape);
    return true;
  }

  /** For an argument below 2^32. */
  private head(at: number, major: number, argument: number): number {
    if (argument < 24) return this.byte(at, major | argument);
    this.reserve(at + 5);
    const { view } = this;
    if (argument < 0x100) view.setUint16(at, ((major | 24) << 8) | argument);
    else if (argument < 0x10000) {
      view.setUint8(at, major | 25);
      view.setUint16(at + 1, argument);
    } else {
      view.setUint8(at, major | 26);
      view.setUint32(at + 1, argument);
    }
    return at + headSize(argument);
  }

  /** Writes the head of the content from `from` to `end`, moving that content if the head needs more room. */
  private headBefore(start: number, from: number, end: number, major: number, argument: number): number {
    const shift = start + headSize(argument) - from;
    if (shift > 0) {
      this.reserve(end + shift);
      this.bytes.copyWithin(from + shift, from, end);
    }
    this.head(start, major, argument);
    return end + shift;
  }

  private string(at: number, value: string): number {
    const length = unitCount(value);
    const from = this.head(at, TEXT, length);
    const end = this.text(from, value);
    return end - from === length ? end : this.headBefore(at, from, end, TEXT, end - from);
  }

  private number(at: number, value: number): number {
    if (value >>> 0 === value) return this.head(at, UNSIGNED, value >>> 0);
    if (Number.isInteger(value)) return this.otherInteger(at, value);
    if (!Number.isFinite(value)) return this.byte(at, NULL);
    this.reserve(at + 9);
    this.view.setUint8(at, FLOAT_64);
    this.view.setFloat64(at + 1, value);
    return at + 9;
  }

  private otherInteger(at: number, value: number): number {
    if ((value | 0) === value) return this.head(at, NEGATIVE, -1 - value);
    if (value < 0 || value > Number.MAX_SAFE_INTEGER) return this.encoded(at, value);
    this.reserve(at + 9);
    this.view.setUint8(at, UNSIGNED | 27);
    this.view.setBigUint64(at + 1, BigInt(value));
    return at + 9;
  }

  protected encoded(at: number, value: unknown): number {
    const encoded = this.#encode(value);
    this.reserve(at + encoded.length);
    this.bytes.set(encoded, at);
    return at + encoded.length;
  }
}
