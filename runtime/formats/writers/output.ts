import type { Packed } from "./key.js";

export const utf8: InstanceType<typeof TextEncoder> = new TextEncoder();

// V8 has many kinds of string. Code that has met five looks up their every property the slow way, unless it calls the
// method directly, or the value is the result of a concatenation.
const { charCodeAt } = String.prototype;

/** `text.length`, in UTF-16 units. */
export function unitCount(text: string): number {
  // biome-ignore lint/style/useTemplate: a template is a call, where this compiles to a check.
  return ("" + text).length;
}

// Below this length, a loop over the characters costs less than a native call.
const SHORT_TEXT = 24;

type Utf8Write = (this: Uint8Array, text: string, at: number, room: number) => number;

/** Node's own needs no view to be made for each string, which saves a third of the cost of a call. */
const utf8Write: Utf8Write =
  globalThis.Buffer?.prototype.utf8Write ??
  function (text, at) {
    return utf8.encodeInto(text, this.subarray(at)).written;
  };

const FIRST_SIZE = 1 << 16;
const LARGEST_KEPT = 1 << 20;

/** A growing buffer. A method that takes `at` writes there and gives the end, so the position stays in a register. */
export class Output {
  protected bytes = new Uint8Array(FIRST_SIZE);
  protected view = new DataView(this.bytes.buffer);
  private capacity = FIRST_SIZE;

  /** Makes room up to `end`. This may replace `bytes` and `view`, so read them afterwards. */
  protected reserve(end: number): void {
    if (end > this.capacity) this.#grow(end);
  }

  #grow(end: number): void {
    const { bytes } = this;
    this.#allocate(Math.max(bytes.length * 2, end));
    this.bytes.set(bytes);
  }

  #allocate(size: number): void {
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
    this.capacity = size;
  }

  /** A view of what is written. A buffer that has grown large is then let go. */
  protected finish(end: number): Uint8Array {
    const written = this.bytes.subarray(0, end);
    if (this.capacity > LARGEST_KEPT) this.#allocate(FIRST_SIZE);
    return written;
  }

  protected byte(at: number, value: number): number {
    this.reserve(at + 1);
    this.bytes[at] = value;
    return at + 1;
  }

  protected packed(at: number, packed: Packed): number {
    const end = at + packed.length;
    this.reserve(end + 16);
    const { view } = this;
    view.setFloat64(at, packed.firstEight, true);
    if (packed.length <= 8) return end;
    view.setFloat64(at + 8, packed.secondEight, true);
    if (packed.length > 16) this.bytes.set(packed.bytes, at);
    return end;
  }

  /** Writes UTF-8, with U+FFFD for a lone surrogate. */
  protected text(at: number, text: string): number {
    const length = unitCount(text);
    this.reserve(at + length * 3);
    const { bytes } = this;
    if (length >= SHORT_TEXT) return at + utf8Write.call(bytes, text, at, length * 3);
    let end = at;
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (code < 0x80) bytes[end++] = code;
      else if (code < 0x800) {
        bytes[end++] = 0xc0 | (code >> 6);
        bytes[end++] = 0x80 | (code & 0x3f);
      } else if ((code & 0xf800) !== 0xd800) {
        bytes[end++] = 0xe0 | (code >> 12);
        bytes[end++] = 0x80 | ((code >> 6) & 0x3f);
        bytes[end++] = 0x80 | (code & 0x3f);
      } else return at + utf8Write.call(bytes, text, at, length * 3);
    }
    return end;
  }
}
