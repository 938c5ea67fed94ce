import { Decoder } from "cbor-x/decode-no-eval";
import { spendValues, WEIGHT } from "../../data/budget.js";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { DecodeError } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { BinaryReader } from "../support/binary-reader.js";
import {
  ARRAY,
  BREAK,
  BYTES,
  headArgument,
  headSize,
  INDEFINITE,
  MAP,
  NEGATIVE,
  NEGATIVE_BIGNUM,
  POSITIVE_BIGNUM,
  SIMPLE,
  TAG,
  TEXT,
} from "./head.js";
import { putString, putValue } from "./write.js";

const decoder = new Decoder({ useRecords: false, mapsAsObjects: true });

/** By major type. */
const KINDS = ["integer", "integer", "bytes", "text"];
const [EPOCH_TIME, SELF_DESCRIBED] = [1, 55799];
/** Tags that only label a string, and the type of that string: a date and time, a URI, a `Uint8Array`, a date. */
const LABELS = new Map([
  [0, TEXT],
  [32, TEXT],
  [64, BYTES],
  [1004, TEXT],
]);
// Converting a bignum takes time in the square of its length.
const LONGEST_BIGNUM = 32;

export function readCbor(bytes: Uint8Array, limits: Limits): unknown {
  return new CborReader("CBOR", bytes, limits).decode();
}

class CborReader extends BinaryReader {
  protected decodeAsIs(bytes: Uint8Array): unknown {
    return decoder.decode(bytes);
  }

  protected putString(out: ByteBuffer, at: number, text: string): number {
    return putString(out, at, text);
  }

  protected item(depth: number): void {
    // A loop, so that a run of these tags cannot exhaust the stack.
    while (this.#nextMajor() === TAG && this.#dropTag(SELF_DESCRIBED));
    const start = this.at;
    const major = this.#nextMajor();
    const argument = this.#head();
    if (major === BYTES) spendValues(WEIGHT.bytes);
    if ((major === BYTES || major === TEXT) && argument === INDEFINITE) this.#joinChunks(start, major);
    else if (major === BYTES) this.skip(argument);
    else if (major === TEXT) this.text(start, argument);
    else if (major === ARRAY || major === MAP)
      this.collection(major === MAP, depth + 1, (index) =>
        argument === INDEFINITE ? !this.#skipBreak() : index < argument,
      );
    else if (major === TAG) this.#tagged(start, argument, depth);
    else if (major === SIMPLE) this.#simple(this.bytes[start] as number);
  }

  protected nextKind(): string {
    return KINDS[this.#nextMajor()] ?? "other";
  }

  /** At the end of the input any type will do, because reading its head fails. */
  #nextMajor(): number {
    return (this.bytes[this.at] ?? 0) >> 5;
  }

  #head(): number {
    return headArgument(this.bytes, this.skip(headSize(this.bytes[this.at] ?? 0)));
  }

  #dropTag(tag: number): boolean {
    const start = this.at;
    const found = this.#head() === tag;
    if (found) this.rewrite(start);
    else this.at = start;
    return found;
  }

  #skipBreak(): boolean {
    if (this.bytes[this.at] !== BREAK) return false;
    this.at++;
    return true;
  }

  /** cbor-x cannot read a string of indefinite length. */
  #joinChunks(start: number, major: number): void {
    const joined = new ByteBuffer();
    while (!this.#skipBreak()) {
      const chunkMajor = this.#nextMajor();
      const length = this.#head();
      if (chunkMajor !== major || length === INDEFINITE) this.malformed("a string has a chunk of another kind");
      if (length > 0) joined.append(this.bytes.subarray(this.skip(length), this.at));
    }
    if (major === TEXT) {
      this.rewriteAsText(start, this.readUtf8(joined.bytes));
    } else {
      const out = this.rewrite(start);
      out.length = putValue(out, out.length, joined.bytes);
    }
  }

  #tagged(start: number, tag: number, depth: number): void {
    if (tag === EPOCH_TIME) this.#epochTime(start);
    else if (tag === POSITIVE_BIGNUM || tag === NEGATIVE_BIGNUM) this.#bignum();
    else if (!LABELS.has(tag)) throw new DecodeError(`has the CBOR tag ${tag}, which is not supported`);
    else if (LABELS.get(tag) !== this.#nextMajor()) this.malformed(`the tag ${tag} is on a value of the wrong type`);
    else {
      this.rewrite(start);
      this.item(depth);
    }
  }

  #epochTime(start: number): void {
    const content = this.at;
    const major = this.#nextMajor();
    this.#head();
    if (major > NEGATIVE && !isFloat(this.bytes[content] as number)) this.malformed("the tag 1 is not on a number");
    const seconds = Number(this.decodeAsIs(this.bytes.subarray(content, this.at)));
    this.rewriteAsTime(start, seconds * 1000);
  }

  #bignum(): void {
    if (this.#nextMajor() !== BYTES) this.malformed("a bignum is not a byte string");
    const length = this.#head();
    if (length > LONGEST_BIGNUM) throw new DecodeError("holds a number that is too large");
    this.skip(length);
  }

  #simple(initial: number): void {
    if (initial === BREAK) this.malformed("a break stands where a value should");
    const isFalseTrueNullOrUndefined = initial >= 0xf4 && initial <= 0xf7;
    if (!isFalseTrueNullOrUndefined && !isFloat(initial))
      throw new DecodeError("has a CBOR simple value with no meaning");
  }
}

function isFloat(initial: number): boolean {
  return initial >= 0xf9 && initial <= 0xfb;
}
