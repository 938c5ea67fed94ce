import type { EncodeContext } from "../../http/content-context.js";
import type { Payload } from "../operation.js";
import type { Formats } from "./content.js";
import { withWrittenParts } from "./multipart/formats.js";
import { readMultipart } from "./multipart/read.js";
import { writeMultipart } from "./multipart/write.js";

/** Unlike other formats, it chooses its own Content-Type, and holds files and other formats. */
export interface MultipartFormat {
  write(value: unknown, context: EncodeContext, formats: Formats): Promise<Payload>;
  read: typeof readMultipart;
}

export const multipart: MultipartFormat = {
  write: async (value, context, formats) =>
    writeMultipart(await withWrittenParts(value, context, formats), context.encoding),
  read: readMultipart,
};
