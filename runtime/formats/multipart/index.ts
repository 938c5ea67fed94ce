// multipart/form-data: RFC 7578, and https://spec.openapis.org/oas/v3.2.0#encoding-multipart-media-types

import { ByteBuffer } from "../../data/byte-buffer.js";
import { DecodeError } from "../../data/decode-error.js";
import type { UploadContext, UploadFormat } from "../format.js";
import type { ReadPart } from "./decode.js";
import { fieldsOf } from "./fields.js";
import { type Head, headOf } from "./head.js";
import { splitParts } from "./split.js";
import { Spool } from "./spool.js";
import { isFile, targetOf } from "./target.js";

export const multipart = {
  async decodeUpload(chunks, context) {
    const reader = new PartReader(context);
    const parts: ReadPart[] = [];
    let count = 0;
    for await (const { headers, content } of splitParts(chunks, boundaryOf(context))) {
      if (++count > context.limits.parts) {
        throw new DecodeError(`has more than ${context.limits.parts} parts`, { status: 413 });
      }
      const head = headOf(headers);
      const part = await reader.read(head, content);
      const size = part.content instanceof File ? part.content.size : part.content.length;
      // This is how a browser sends a file input in which nothing was chosen.
      if (head.filename !== "" || size > 0) parts.push(part);
    }
    return fieldsOf(parts, context);
  },
} satisfies UploadFormat;

function boundaryOf({ parameters: { boundary = "" } }: UploadContext): string {
  if (/^[ -~]{1,200}$/.test(boundary)) return boundary;
  throw new DecodeError("is multipart, but its Content-Type names no usable boundary");
}

class PartReader {
  readonly #context: UploadContext;
  readonly #spool: Spool;
  /** Bytes of all that is not the content of a file. */
  #held = 0;

  constructor(context: UploadContext) {
    this.#context = context;
    this.#spool = new Spool(context);
  }

  async read(head: Head, content: AsyncIterable<Uint8Array>): Promise<ReadPart> {
    this.#hold(head.size);
    const target = targetOf(head.name, this.#context);
    if (isFile(head, target)) {
      const stored = await this.#spool.store(content);
      return { head, target, content: new File([stored], head.filename ?? "", { type: head.contentType ?? "" }) };
    }
    const buffer = new ByteBuffer();
    for await (const chunk of content) {
      this.#hold(chunk.length);
      buffer.append(chunk);
    }
    return { head, target, content: buffer.bytes };
  }

  #hold(size: number): void {
    const { body } = this.#context.limits;
    this.#held += size;
    if (this.#held > body) throw new DecodeError(`has more than ${body} bytes outside its files`, { status: 413 });
  }
}
