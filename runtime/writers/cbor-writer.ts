// RFC 8949, with every head in its shortest form.
import { type Key, type Write, Writer } from "./writer.js";

const [UNSIGNED, NEGATIVE, TEXT, ARRAY, MAP] = [0x00, 0x20, 0x60, 0x80, 0xa0];
const [FALSE, TRUE, NULL, FLOAT_64] = [0xf4, 0xf5, 0xf6, 0xfb];

// V8 has many kinds of string. Once a loop has met five, looking the method up on each would double its time.
const { charCodeAt } = String.prototype;

// From this length on, a native call costs less than a loop over the characters.
const LONG_STRING = 48;

function headSize(argument: number): number {
  return argument < 24 ? 1 : argument < 0x100 ? 2 : argument < 0x10000 ? 3 : 5;
}

export class CborWriter extends Writer {
  readonly #encode: (value: unknown) => Uint8Array;

  /** `encode` is the plain encoder, for free-form values. */
  constructor(encode: (value: unknown) => Uint8Array) {
    super();
    this.#encode = encode;
  }

  /** For an argument below 2^32. */
  #head(major: number, argument: number): void {
    this.reserve(5);
    const { bytes, at } = this;
    if (argument < 24) bytes[at] = major | argument;
    else if (argument < 0x100) {
      bytes[at] = major | 24;
      bytes[at + 1] = argument;
    } else if (argument < 0x10000) {
      bytes[at] = major | 25;
      this.view.setUint16(at + 1, argument);
    } else {
      bytes[at] = major | 26;
      this.view.setUint32(at + 1, argument);
    }
    this.at = at + headSize(argument);
  }

  /** Writes the head of content that is already there, moving that content if the head needs more than `reserved` bytes. */
  #headBefore(start: number, reserved: number, major: number, argument: number): void {
    const shift = headSize(argument) - reserved;
    const end = this.at;
    this.reserve(5);
    if (shift > 0) this.bytes.copyWithin(start + reserved + shift, start + reserved, end);
    this.at = start;
    this.#head(major, argument);
    this.at = end + shift;
  }

  protected string(value: string): void {
    const { length } = value;
    const start = this.at;
    this.#head(TEXT, length);
    if (length < LONG_STRING && this.#ascii(value)) return;
    const reserved = this.at - start;
    if (length < LONG_STRING) this.#shortText(value);
    else this.text(value);
    this.#headBefore(start, reserved, TEXT, this.at - start - reserved);
  }

  /** Writes the string if it is all ASCII, and says whether it was. */
  #ascii(value: string): boolean {
    const { length } = value;
    this.reserve(length * 3);
    const { bytes, at } = this;
    let seen = 0;
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(value, index);
      bytes[at + index] = code;
      seen |= code;
    }
    if (seen < 0x80) this.at = at + length;
    return seen < 0x80;
  }

  #shortText(value: string): void {
    const { bytes } = this;
    let { at } = this;
    for (let index = 0, { length } = value; index < length; index++) {
      const code = charCodeAt.call(value, index);
      if (code < 0x80) bytes[at++] = code;
      else if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
        bytes[at++] = 0x80 | (code & 0x3f);
      } else {
        this.text(value);
        return;
      }
    }
    this.at = at;
  }

  protected number(value: number): void {
    if (value >>> 0 === value) this.#head(UNSIGNED, value >>> 0);
    else if ((value | 0) === value) this.#head(NEGATIVE, -1 - value);
    else if (!Number.isFinite(value)) this.byte(NULL);
    else if (!Number.isInteger(value)) this.#wide(FLOAT_64).setFloat64(this.at - 8, value);
    else if (value > 0 && value <= Number.MAX_SAFE_INTEGER)
      this.#wide(UNSIGNED | 27).setBigUint64(this.at - 8, BigInt(value));
    else this.encoded(value);
  }

  /** Writes an initial byte, and leaves room for eight more. */
  #wide(initial: number): DataView {
    this.reserve(9);
    this.bytes[this.at] = initial;
    this.at += 9;
    return this.view;
  }

  protected keyword(value: boolean | null): void {
    this.byte(value ? TRUE : value === null ? NULL : FALSE);
  }

  protected encoded(value: unknown): void {
    const encoded = this.#encode(value);
    this.reserve(encoded.length);
    this.bytes.set(encoded, this.at);
    this.at += encoded.length;
  }

  protected key(key: Key): void {
    this.packed(key.cbor);
  }

  protected dynamicKey(name: string): void {
    this.string(name);
  }

  protected items(items: readonly unknown[], write: Write | undefined): void {
    const { length } = items;
    this.#head(ARRAY, length);
    for (let index = 0; index < length; index++) {
      if (!(write ? write(this, items[index]) : this.value(items[index]))) this.byte(NULL);
    }
  }

  protected startObject(): void {
    this.byte(MAP);
  }

  protected endObject(start: number): void {
    if (this.count < 24) this.bytes[start] = MAP | this.count;
    else this.#headBefore(start, 1, MAP, this.count);
  }
}
