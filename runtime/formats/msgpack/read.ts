// The type bytes are those of https://github.com/msgpack/msgpack/blob/master/spec.md#overview.
import { Decoder, decodeTimestampToTimeSpec, EXT_TIMESTAMP } from "@msgpack/msgpack";
import { spendValues, WEIGHT } from "../../data/budget.js";
import type { ByteBuffer } from "../../data/byte-buffer.js";
import { DecodeError } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { BinaryReader } from "../support/binary-reader.js";
import { readUnsigned } from "../support/integers.js";

type Kind = "integer" | "other scalar" | "text" | "bytes" | "array" | "map" | "extension" | "unused";

interface Head {
  kind: Kind;
  /** Of the content in bytes, or of a collection in entries, where the type byte tells it. */
  length?: number;
  /** Otherwise, the size of the length that follows the type byte. */
  lengthSize?: number;
}

const HEADS = Array.from({ length: 256 }, (_, type) => headOf(type));
const STR32 = 0xdb;

function headOf(type: number): Head {
  if (type < 0x80 || type >= 0xe0) return { kind: "integer", length: 0 };
  if (type < 0xa0) return { kind: type < 0x90 ? "map" : "array", length: type & 0x0f };
  if (type < 0xc0) return { kind: "text", length: type & 0x1f };
  if (type < 0xc4) return { kind: type === 0xc1 ? "unused" : "other scalar", length: 0 };
  if (type < 0xc7) return { kind: "bytes", lengthSize: 1 << (type - 0xc4) };
  if (type < 0xca) return { kind: "extension", lengthSize: 1 << (type - 0xc7) };
  if (type < 0xcc) return { kind: "other scalar", length: 4 << (type - 0xca) };
  if (type < 0xd4) return { kind: "integer", length: 1 << (type & 3) };
  if (type < 0xd9) return { kind: "extension", length: 1 << (type - 0xd4) };
  if (type < 0xdc) return { kind: "text", lengthSize: 1 << (type - 0xd9) };
  return { kind: type < 0xde ? "array" : "map", lengthSize: 2 << (type & 1) };
}

export function readMessagePack(bytes: Uint8Array, limits: Limits): unknown {
  return new MessagePackReader("MessagePack", bytes, limits).decode();
}

class MessagePackReader extends BinaryReader {
  readonly #decoder = new Decoder({ useBigInt64: true, mapKeyConverter: String });

  protected decodeAsIs(bytes: Uint8Array): unknown {
    return this.#decoder.decode(bytes);
  }

  protected putString(out: ByteBuffer, at: number, text: string): number {
    const end = out.putText(at + 5, text);
    out.view.setUint8(at, STR32);
    out.view.setUint32(at + 1, end - at - 5);
    return end;
  }

  protected item(depth: number): void {
    const start = this.skip(1);
    const {
      kind,
      lengthSize = 0,
      length = readUnsigned(this.bytes, this.skip(lengthSize), lengthSize),
    } = this.#headAt(start);
    if (kind === "unused") this.malformed("no value starts with the byte 0xc1");
    if (kind === "bytes") spendValues(WEIGHT.bytes);
    if (kind === "text") this.text(start, length);
    else if (kind === "array" || kind === "map") this.collection(kind === "map", depth + 1, (index) => index < length);
    else if (kind === "extension") this.#extension(start, length);
    else this.skip(length);
  }

  /** At the end of the input any head will do, because reading its item fails. */
  #headAt(at: number): Head {
    return HEADS[this.bytes[at] ?? 0] as Head;
  }

  protected nextKind(): Kind {
    return this.#headAt(this.at).kind;
  }

  #extension(start: number, length: number): void {
    // The type is a signed byte.
    const type = ((this.bytes[this.skip(1)] as number) << 24) >> 24;
    if (type !== EXT_TIMESTAMP) throw new DecodeError(`has the MessagePack extension ${type}, which is not supported`);
    if (length !== 4 && length !== 8 && length !== 12) this.malformed("a timestamp has the wrong length");
    const { sec, nsec } = decodeTimestampToTimeSpec(this.bytes.subarray(this.skip(length), this.at));
    this.rewriteAsTime(start, sec * 1000 + Math.floor(nsec / 1e6));
  }
}
