// The CBOR and MessagePack libraries trust their input: they allocate what a length claims, build class instances,
// and silently change or rename some values. So each body is first walked without building anything, and whatever its
// library would misread is refused or rewritten. This is the part of that work which both formats share.

import { STEPS, spendValues, spendWork, WEIGHT } from "../../data/budget.js";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { decodeUtf8 } from "../../data/charset.js";
import { DecodeError, within } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { checkDepth } from "../../data/limits.js";
import { type Fields, setField } from "../../data/record.js";
import { escapeUnsafe, isEscaped, unescapeUnsafe } from "./unsafe-text.js";

/** Making a date's text, or escaping a key, takes about a microsecond. */
const STEPS_TO_REWRITE = 3 * STEPS.table;

export abstract class BinaryReader {
  protected readonly bytes: Uint8Array;
  protected at = 0;
  /** Map entries in the input that have not yet been found in the result. */
  #entries = 0;
  readonly #format: string;
  readonly #limits: Limits;
  #rewritten: ByteBuffer | undefined;
  #copied = 0;
  #isInKey = false;

  constructor(format: string, bytes: Uint8Array, limits: Limits) {
    this.#format = format;
    this.bytes = bytes;
    this.#limits = limits;
  }

  /** Checks the item at `at`, which lies inside `depth` lists and maps, and moves past it. */
  protected abstract item(depth: number): void;

  /** Of the item at `at`, such as "text" or "integer". */
  protected abstract nextKind(): string;

  /** Writes a text string at `at`, and gives its end. */
  protected abstract putString(out: ByteBuffer, at: number, text: string): number;

  /** Calls the library. */
  protected abstract decodeAsIs(bytes: Uint8Array): unknown;

  decode(): unknown {
    if (this.bytes.length === 0) throw new DecodeError(`is empty, which is not ${this.#format}`);
    this.item(0);
    if (this.at < this.bytes.length) this.malformed("more bytes follow its value");
    const { buffer, byteOffset, length } = this.#rewritten ? this.rewrite(this.at).bytes : this.bytes;
    // A view of our own: cbor-x sets a property on it, and a `Buffer` would give byte strings of its class.
    const value = this.#plain(this.decodeAsIs(new Uint8Array(buffer, byteOffset, length)));
    if (this.#entries > 0) throw new DecodeError("has a map with the same key twice");
    return value;
  }

  protected malformed(cause: string): never {
    throw new DecodeError(`is not valid ${this.#format}: ${cause}`);
  }

  /** Moves past `count` bytes and tells where they start. */
  protected skip(count: number): number {
    if (count > this.bytes.length - this.at) this.malformed("it ends in the middle of a value");
    this.at += count;
    return this.at - count;
  }

  /** Checks the entries of a list or a map that lies `depth` levels deep, for as long as `hasMore` says. */
  protected collection(isMap: boolean, depth: number, hasMore: (index: number) => boolean): void {
    checkDepth(depth, this.#limits);
    let hasNumberedKey = false;
    let index = 0;
    for (; hasMore(index); index++) {
      if (isMap && this.#key()) hasNumberedKey = true;
      this.item(depth);
    }
    spendValues(WEIGHT.collection + index + (hasNumberedKey ? WEIGHT.numberedKeys : 0));
  }

  /** Checks the item at `at` as the key of a map entry, and tells whether it may be a number. */
  #key(): boolean {
    const kind = this.nextKind();
    if (kind !== "text" && kind !== "integer")
      throw new DecodeError("has a map key that is neither text nor an integer");
    const start = this.at;
    this.#entries++;
    this.#isInKey = true;
    this.item(0);
    if (kind === "integer") this.#escapeIfUnsafe(start, String(this.decodeAsIs(this.bytes.subarray(start, this.at))));
    this.#isInKey = false;
    return kind === "integer" || isDigit(this.bytes[start + 1]);
  }

  /** Drops the input from `start` up to `at`. What the caller writes to the result takes its place. */
  protected rewrite(start: number): ByteBuffer {
    this.#rewritten ??= new ByteBuffer();
    if (start > this.#copied) this.#rewritten.append(this.bytes.subarray(this.#copied, start));
    this.#copied = this.at;
    return this.#rewritten;
  }

  /** Checks the next `length` bytes as the content of the text string whose head is at `start`. */
  protected text(start: number, length: number): void {
    const from = this.skip(length);
    if (isOrdinaryAscii(this.bytes, from, this.at, this.#isInKey)) return;
    this.#escapeIfUnsafe(start, this.readUtf8(this.bytes.subarray(from, this.at)));
  }

  #escapeIfUnsafe(start: number, text: string): void {
    if (escapeUnsafe(text, this.#isInKey) !== text) this.rewriteAsText(start, text);
  }

  protected readUtf8(bytes: Uint8Array): string {
    return decodeUtf8(bytes) ?? this.malformed("a text string is not UTF-8");
  }

  protected rewriteAsText(start: number, text: string): void {
    spendWork(STEPS_TO_REWRITE);
    const out = this.rewrite(start);
    out.length = this.putString(out, out.length, escapeUnsafe(text, this.#isInKey));
  }

  protected rewriteAsTime(start: number, milliseconds: number): void {
    const text: string | null = new Date(Math.round(milliseconds)).toJSON();
    if (text === null) throw new DecodeError("holds a time that is out of range");
    this.rewriteAsText(start, text);
  }

  /** Makes plain data of what the library gave, in place. */
  #plain(value: unknown): unknown {
    switch (typeof value) {
      case "string":
        return unescapeUnsafe(value);
      case "bigint":
        return Number.isSafeInteger(Number(value)) ? Number(value) : value;
      case "number":
        if (!Number.isFinite(value)) throw new DecodeError("must be a finite number");
        return value;
      case "undefined":
        throw new DecodeError("must not be undefined; leave it out, or send null");
      case "object":
        if (value === null) return value;
        // A copy, so that its `buffer` does not show the rest of the request.
        if (value instanceof Uint8Array) return value.slice();
        return Array.isArray(value) ? this.#plainItems(value) : this.#plainFields(value as Fields);
      default:
        return value;
    }
  }

  #plainItems(items: unknown[]): unknown[] {
    for (let index = 0; index < items.length; index++) {
      if (Number.isFinite(items[index])) continue;
      items[index] = within(index, () => this.#plain(items[index]));
    }
    return items;
  }

  #plainFields(fields: Fields): Fields {
    const keys = Object.keys(fields);
    this.#entries -= keys.length;
    const plain = keys.some(isEscaped) ? {} : fields;
    for (const key of keys) {
      const name = unescapeUnsafe(key);
      const field = within(name, () => this.#plain(fields[key]));
      setField(plain, name, field);
    }
    return plain;
  }
}

const [ZERO, NINE, UNDERSCORE] = [0x30, 0x39, 0x5f];

function isDigit(byte = 0): boolean {
  return byte >= ZERO && byte <= NINE;
}

/** Most text is short ASCII that cannot need an escape, which shows without decoding it. */
function isOrdinaryAscii(bytes: Uint8Array, start: number, end: number, isKey: boolean): boolean {
  const first = bytes[start] as number;
  if (end > start && (isKey ? first <= NINE || first === UNDERSCORE : first === 0)) return false;
  for (let at = start; at < end; at++) if ((bytes[at] as number) > 0x7f) return false;
  return true;
}
