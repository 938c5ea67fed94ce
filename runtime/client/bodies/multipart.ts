import type { Format } from "../../formats/format.js";
import { partFormats } from "../../formats/multipart/formats.js";
import { readMultipart } from "../../formats/multipart/read.js";
import { writeMultipart } from "../../formats/multipart/write.js";
import type { DecodeContext, EncodeContext } from "../../http/content-context.js";

type Loaders = Record<string, () => Promise<Format>>;

/** Unlike other formats, it chooses its own Content-Type, and holds files and other formats. */
export const multipart = {
  async write(value: unknown, context: EncodeContext, loaders: object) {
    const formats: Record<string, Format | undefined> = {};
    for (const name of partFormats(context)) formats[name] = await (loaders as Loaders)[name]?.();
    return writeMultipart(value, { ...context, formats });
  },
  read: (bytes: Uint8Array, context: DecodeContext) => readMultipart([bytes], context),
};

export type MultipartFormat = typeof multipart;
