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

let encoder: InstanceType<typeof TextEncoder> | undefined;

/** Node's own needs no view to be made for each string, which saves a third of the cost of a call. */
const utf8Write: (this: Uint8Array, text: string, at: number, room: number) => number =
  globalThis.Buffer?.prototype.utf8Write ??
  function (text, at) {
    encoder ??= new TextEncoder();
    return encoder.encodeInto(text, this.subarray(at)).written;
  };

const NO_MEMORY = new Uint8Array(0);
const NO_VIEW = new DataView(NO_MEMORY.buffer);

/**
 * Bytes that grow at the end. The `put` methods write at a position and give the next one, which lets a hot loop keep
 * it in a register; their caller sets `length`.
 */
export class ByteBuffer {
  length = 0;
  // Only declared, so that each is set once until the buffer grows. V8 then writes a reply a tenth faster.
  declare memory: Uint8Array;
  declare view: DataView;
  /** How much of `memory` may be written to. */
  declare protected capacity: number;

  constructor(capacity = 0) {
    this.memory = capacity > 0 ? new Uint8Array(capacity) : NO_MEMORY;
    this.view = capacity > 0 ? new DataView(this.memory.buffer) : NO_VIEW;
    this.capacity = capacity;
  }

  /** What is written, as a view that later writes may overwrite. */
  get bytes(): Uint8Array<ArrayBuffer> {
    const memory = this.memory as Uint8Array<ArrayBuffer>;
    return this.length === memory.length ? memory : memory.subarray(0, this.length);
  }

  /** Most bodies are a single chunk, so the first one is not copied until more follows. */
  append(chunk: Uint8Array): void {
    if (this.memory === NO_MEMORY) this.memory = chunk;
    else this.putBytes(this.length, chunk);
    this.length += chunk.length;
  }

  /** Makes room up to `end`. This may replace `memory` and `view`, so read them afterwards. */
  reserve(end: number): void {
    if (end > this.capacity) this.#grow(end);
  }

  #grow(end: number): void {
    const { memory } = this;
    this.allocate(Math.max(memory.length * 2, end, 64));
    this.memory.set(memory);
  }

  /** Starts afresh with new memory. */
  protected allocate(size: number): void {
    this.memory = new Uint8Array(size);
    this.view = new DataView(this.memory.buffer);
    this.capacity = size;
  }

  putByte(at: number, value: number): number {
    this.reserve(at + 1);
    this.memory[at] = value;
    return at + 1;
  }

  putBytes(at: number, bytes: Uint8Array): number {
    this.reserve(at + bytes.length);
    this.memory.set(bytes, at);
    return at + bytes.length;
  }

  /** Writes UTF-8, with U+FFFD for a lone surrogate. */
  putText(at: number, text: string): number {
    const length = unitCount(text);
    this.reserve(at + length * 3);
    const { memory } = this;
    if (length >= SHORT_TEXT) return at + utf8Write.call(memory, text, at, length * 3);
    let end = at;
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (code < 0x80) memory[end++] = code;
      else if (code < 0x800) {
        memory[end++] = 0xc0 | (code >> 6);
        memory[end++] = 0x80 | (code & 0x3f);
      } else if ((code & 0xf800) !== 0xd800) {
        memory[end++] = 0xe0 | (code >> 12);
        memory[end++] = 0x80 | ((code >> 6) & 0x3f);
        memory[end++] = 0x80 | (code & 0x3f);
      } else return at + utf8Write.call(memory, text, at, length * 3);
    }
    return end;
  }
}
