import { unitCount } from "../../data/byte-buffer.js";
import { stringifyJson } from "../../data/json-text.js";
import { type ArrayShape, itemShape, type Shape } from "../../data/shape.js";
import { ByteWriter } from "./byte-writer.js";
import { type Key, packText } from "./key.js";
import type { Write } from "./writer.js";

const [QUOTE, COMMA, MINUS, POINT, ZERO, COLON] = [34, 44, 45, 46, 48, 58];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [91, 93, 123, 125];
const [TRUE, FALSE, NULL] = [packText("true"), packText("false"), packText("null")];

// For the reason given in byte-buffer.ts.
const { charCodeAt } = String.prototype;

// From this length on, a native copy and a pass over its bytes cost less than a loop over the characters.
const LONG_STRING = 32;
// Escaping needs room for eight bytes a character, so a longer string is taken in pieces.
const LONGEST_PIECE = 1 << 12;

/** For each byte, what JSON writes in its place, if anything. */
const ESCAPES = Array.from({ length: 0x100 }, (_, code) => {
  const written = JSON.stringify(String.fromCharCode(code)).slice(1, -1);
  return written.length > 1 ? packText(written) : undefined;
});

/** For each UTF-16 unit, whether it is one byte with no escape. One lookup is twice as fast as four comparisons. */
const IS_PLAIN = new Uint8Array(0x10000);
IS_PLAIN.set(ESCAPES.slice(0, 0x80).map((sequence) => (sequence ? 0 : 1)));

/** Four spaces, put after a text so that stale bytes in its last word are not taken for escapes. */
const PLAIN_WORD = 0x20202020;

/** Whether any of four bytes is a control, a quote or a backslash: only these borrow into a top bit that was clear. */
function hasEscape(word: number): boolean {
  const borrows = (word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
  return (borrows & ~word & 0x80808080) !== 0;
}

/** Every field and item is written with a comma before it; the first comma then becomes the opening bracket. */
export class JsonWriter extends ByteWriter {
  openObject(): number {
    return this.length;
  }

  field(key: Key, value: unknown, shape?: Shape): void {
    if (value === undefined) return;
    const at = this.packed(this.length, key.json);
    if (typeof value === "string") this.length = this.string(at, value);
    else this.valueAt(at, value, shape);
  }

  nested(key: Key, value: unknown, write: Write): void {
    if (value !== undefined) this.compiledAt(this.packed(this.length, key.json), value, write);
  }

  protected namedField(name: string, value: unknown, shape: Shape | undefined, write: Write | undefined): void {
    if (value === undefined) return;
    const at = this.putByte(this.string(this.putByte(this.length, COMMA), name), COLON);
    if (write) this.compiledAt(at, value, write);
    else this.valueAt(at, value, shape);
  }

  closeObject(start: number): true {
    this.enclose(start, OPEN_BRACE, CLOSE_BRACE);
    return true;
  }

  protected items(items: readonly unknown[], write: Write | undefined, shape: ArrayShape | undefined): void {
    const start = this.length;
    for (let index = 0; index < items.length; index++) {
      const at = this.putByte(this.length, COMMA);
      const item = items[index];
      if (typeof item === "string") this.length = this.string(at, item);
      else if (!(write ? this.compiledAt(at, item, write) : this.valueAt(at, item, shape && itemShape(shape, index))))
        this.length = this.packed(at, NULL);
    }
    this.enclose(start, OPEN_BRACKET, CLOSE_BRACKET);
  }

  private enclose(start: number, open: number, close: number): void {
    const afterOpen = this.putByte(start, open);
    this.length = this.putByte(Math.max(this.length, afterOpen), close);
  }

  protected valueAt(at: number, value: unknown, shape?: Shape): boolean {
    if (typeof value === "string") this.length = this.string(at, value);
    else if (typeof value === "number") this.length = this.number(at, value);
    else if (typeof value === "boolean") this.length = this.packed(at, value ? TRUE : FALSE);
    else if (value === null) this.length = this.packed(at, NULL);
    else return this.structureAt(at, value, shape);
    return true;
  }

  private string(at: number, value: string): number {
    const length = unitCount(value);
    if (length >= LONG_STRING) return this.anyString(at, value);
    this.reserve(at + length + 2);
    const { memory } = this;
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(value, index);
      if (IS_PLAIN[code] === 0) return this.anyString(at, value);
      memory[at + 1 + index] = code;
    }
    memory[at] = QUOTE;
    memory[at + length + 1] = QUOTE;
    return at + length + 2;
  }

  private anyString(at: number, value: string): number {
    let end = this.putByte(at, QUOTE);
    let rest = value;
    while (unitCount(rest) > LONGEST_PIECE) {
      const splitsPair = (charCodeAt.call(rest, LONGEST_PIECE - 1) & 0xfc00) === 0xd800;
      const cut = splitsPair ? LONGEST_PIECE - 1 : LONGEST_PIECE;
      end = this.escaped(end, rest.slice(0, cut));
      rest = rest.slice(cut);
    }
    return this.putByte(this.escaped(end, rest), QUOTE);
  }

  /** Most text needs no escape, and stays where the native encoder puts it. */
  private escaped(at: number, value: string): number {
    const last = this.putText(at, value);
    if (last - at > unitCount(value) && !value.isWellFormed())
      return this.putText(at, JSON.stringify(value).slice(1, -1));
    this.reserve(last + 4);
    const { view } = this;
    view.setInt32(last, PLAIN_WORD, true);
    for (let from = at; from < last; from += 4)
      if (hasEscape(view.getInt32(from, true))) return this.escapeBytes(from, last);
    return last;
  }

  /** Moves the bytes beyond the reach of any escapes, and copies them back with those. */
  private escapeBytes(start: number, stop: number): number {
    let from = start + (stop - start) * 5 + 32;
    const last = from + stop - start;
    this.reserve(last);
    const { memory, view } = this;
    memory.copyWithin(from, start, stop);
    let end = start;
    while (from < last) {
      for (; from + 4 <= last; from += 4, end += 4) {
        const word = view.getInt32(from, true);
        if (hasEscape(word)) break;
        view.setInt32(end, word, true);
      }
      for (const next = Math.min(from + 4, last); from < next; from++) {
        const byte = view.getUint8(from);
        const sequence = ESCAPES[byte];
        if (sequence) end = this.packed(end, sequence);
        else view.setUint8(end++, byte);
      }
    }
    return end;
  }

  private number(at: number, value: number): number {
    if (value >= 0 && (value | 0) === value) return this.digits(at, value | 0, 1);
    if (!Number.isFinite(value)) return this.packed(at, NULL);
    if (value < 0) return this.number(this.putByte(at, MINUS), -value);
    if (!Number.isSafeInteger(value)) return this.fraction(at, value);
    const lastNine = value % 1e9;
    return this.digits(this.digits(at, ((value - lastNine) / 1e9) | 0, 1), lastNine | 0, 9);
  }

  /** Two decimals are the commonest fraction, and printing a float costs ten times as much as printing digits. */
  private fraction(at: number, value: number): number {
    const hundredths = Math.round(value * 100);
    if (!(hundredths < 2 ** 31 && hundredths / 100 === value)) return this.putText(at, `${value}`);
    const decimals = (hundredths | 0) % 100;
    const point = this.digits(at, (hundredths / 100) | 0, 1);
    this.reserve(point + 3);
    const { memory } = this;
    memory[point] = POINT;
    memory[point + 1] = ZERO + ((decimals / 10) | 0);
    memory[point + 2] = ZERO + (decimals % 10);
    return point + (decimals % 10 > 0 ? 3 : 2);
  }

  /** For a value below 2^31, with zeros before it where it is shorter than `width`. */
  private digits(at: number, value: number, width: number): number {
    this.reserve(at + 10);
    let length = 1;
    for (let bound = 10; value >= bound; bound *= 10) length++;
    const end = at + Math.max(length, width);
    const { memory } = this;
    for (let index = end - 1, rest = value; index >= at; index--, rest = (rest / 10) | 0)
      memory[index] = ZERO + (rest % 10);
    return end;
  }

  protected encoded(at: number, value: unknown): number {
    return this.putText(at, stringifyJson(value));
  }
}
