// Reads multipart/form-data: RFC 7578, and https://spec.openapis.org/oas/v3.2.0#encoding-multipart-media-types
import { DecodeError } from "../../data/decode-error.js";
import type { DecodeContext } from "../../http/content-context.js";
import type { ReadPart } from "./decode.js";
import { fieldsOf } from "./fields.js";
import type { PartFormats } from "./formats.js";
import { parseHead } from "./head.js";
import { type Chunks, collect, splitParts } from "./split.js";
import { isFile, targetOf } from "./target.js";

export async function readMultipart(
  chunks: Chunks,
  context: DecodeContext & PartFormats,
  storeFile = async (content: AsyncIterable<Uint8Array>): Promise<Blob> => new Blob([await collect(content)]),
): Promise<unknown> {
  const { limits, parameters } = context;
  const parts: ReadPart[] = [];
  let count = 0;
  let held = 0;
  const hold = ({ length }: Uint8Array): void => {
    held += length;
    if (held > limits.body)
      throw new DecodeError(`has more than ${limits.body} bytes outside its files`, { status: 413 });
  };
  for await (const { headers, content } of splitParts(chunks, parameters.boundary)) {
    if (++count > limits.parts) throw new DecodeError(`has more than ${limits.parts} parts`, { status: 413 });
    hold(headers);
    const head = parseHead(headers);
    const target = targetOf(head.name, context);
    const whole = isFile(head, target)
      ? new File([await storeFile(content)], head.filename ?? "", { type: head.contentType ?? "" })
      : await collect(content, hold);
    // This is how a browser sends a file input in which nothing was chosen.
    const isBlank = head.filename === "" && (whole instanceof File ? whole.size : whole.length) === 0;
    if (!isBlank) parts.push({ head, target, content: whole });
  }
  return fieldsOf(parts, context);
}
