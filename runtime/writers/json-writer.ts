import { stringifyJson } from "../codecs/support/json-text.js";
import { type Key, pack, utf8, type Write, Writer } from "./writer.js";

const [QUOTE, COMMA, POINT, ZERO, COLON, BACKSLASH] = [34, 44, 46, 48, 58, 92];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [91, 93, 123, 125];
const [TRUE, FALSE, NULL] = [pack(utf8.encode("true")), pack(utf8.encode("false")), pack(utf8.encode("null"))];

// V8 has many kinds of string. Once a loop has met five, looking the method up on each would double its time.
const { charCodeAt } = String.prototype;

// From this length on, a native call costs less than a loop over the characters.
const LONG_STRING = 128;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes exactly these.
const MAY_NEED_ESCAPES = /["\\\u0000-\u001f\ud800-\udfff]/;

/** For each UTF-16 unit, whether it is one byte with no escape. One lookup is twice as fast as four comparisons. */
const IS_PLAIN = new Uint8Array(0x10000)
  .fill(1, 0x20, 0x80)
  .fill(0, QUOTE, QUOTE + 1)
  .fill(0, BACKSLASH, BACKSLASH + 1);

/** Every field and item is written with a comma before it; the first comma then becomes the opening bracket. */
export class JsonWriter extends Writer {
  protected string(value: string): void {
    const { length } = value;
    if (length >= LONG_STRING) {
      this.#longString(value);
      return;
    }
    this.reserve(length * 3 + 2);
    const { bytes } = this;
    const start = this.at + 1;
    bytes[start - 1] = QUOTE;
    let index = 0;
    for (; index < length; index++) {
      const code = charCodeAt.call(value, index);
      if (IS_PLAIN[code] === 0) break;
      bytes[start + index] = code;
    }
    if (index < length) this.#restOfString(value, index, start + index);
    else {
      bytes[start + length] = QUOTE;
      this.at = start + length + 1;
    }
  }

  /** Goes on from the first character that is not one plain byte. */
  #restOfString(value: string, from: number, position: number): void {
    const { bytes } = this;
    let at = position;
    for (let index = from, { length } = value; index < length; index++) {
      const code = charCodeAt.call(value, index);
      if (IS_PLAIN[code] === 1) bytes[at++] = code;
      else if (code === QUOTE || code === BACKSLASH) {
        bytes[at++] = BACKSLASH;
        bytes[at++] = code;
      } else if (code < 0x20 || (code & 0xf800) === 0xd800) {
        this.text(JSON.stringify(value));
        return;
      } else {
        if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
        else {
          bytes[at++] = 0xe0 | (code >> 12);
          bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
        }
        bytes[at++] = 0x80 | (code & 0x3f);
      }
    }
    bytes[at] = QUOTE;
    this.at = at + 1;
  }

  #longString(value: string): void {
    if (MAY_NEED_ESCAPES.test(value)) {
      this.text(JSON.stringify(value));
      return;
    }
    this.byte(QUOTE);
    this.text(value);
    this.byte(QUOTE);
  }

  protected number(value: number): void {
    if (value >= 0 && (value | 0) === value) this.#digits(value | 0);
    else this.#fraction(value);
  }

  /** Two decimals are the commonest fraction, and printing a float costs ten times as much as printing digits. */
  #fraction(value: number): void {
    const hundredths = Math.round(value * 100);
    if (!(hundredths > 0 && hundredths < 2 ** 31 && hundredths / 100 === value)) {
      this.#ascii(Number.isFinite(value) ? `${value}` : "null");
      return;
    }
    const decimals = (hundredths | 0) % 100;
    this.#digits((hundredths / 100) | 0);
    this.byte(POINT);
    this.byte(ZERO + ((decimals / 10) | 0));
    if (decimals % 10 > 0) this.byte(ZERO + (decimals % 10));
  }

  #digits(value: number): void {
    this.reserve(10);
    let end = this.at + 1;
    for (let bound = 10; value >= bound; bound *= 10) end++;
    const { bytes, at } = this;
    for (let index = end - 1, rest = value; index >= at; index--, rest = (rest / 10) | 0)
      bytes[index] = ZERO + (rest % 10);
    this.at = end;
  }

  #ascii(text: string): void {
    const { length } = text;
    this.reserve(length);
    const { bytes, at } = this;
    for (let index = 0; index < length; index++) bytes[at + index] = charCodeAt.call(text, index);
    this.at = at + length;
  }

  protected keyword(value: boolean | null): void {
    this.packed(value ? TRUE : value === null ? NULL : FALSE);
  }

  protected encoded(value: unknown): void {
    this.text(stringifyJson(value));
  }

  protected key(key: Key): void {
    this.packed(key.json);
  }

  protected dynamicKey(name: string): void {
    this.byte(COMMA);
    this.string(name);
    this.byte(COLON);
  }

  protected items(items: readonly unknown[], write: Write | undefined): void {
    const start = this.at;
    for (let index = 0; index < items.length; index++) {
      this.byte(COMMA);
      if (!(write ? write(this, items[index]) : this.value(items[index]))) this.keyword(null);
    }
    this.#enclose(start, OPEN_BRACKET, CLOSE_BRACKET);
  }

  protected startObject(): void {}

  protected endObject(start: number): void {
    this.#enclose(start, OPEN_BRACE, CLOSE_BRACE);
  }

  #enclose(start: number, open: number, close: number): void {
    if (this.at === start) this.byte(open);
    else this.bytes[start] = open;
    this.byte(close);
  }
}
