// Multipart on a server. To the reader and writer that it shares with clients, it adds temporary files and checks.
import type { EncodeContext } from "../../http/content-context.js";
import type { Format, MultipartFormat, UploadContext } from "../format.js";
import { withinFieldLimits } from "../support/field-limits.js";
import { checkPartType } from "./check.js";
import { type PartFormats, partFormats } from "./formats.js";
import { type MultipartContext, readMultipart, readMultipartItems } from "./read.js";
import { Spool } from "./spool.js";
import { removeAbandonedFolders } from "./temporary-folders.js";
import { writeMultipart, writeMultipartItems } from "./write.js";

// A generated server lists the formats of its bodies but not those of their parts, so these load on demand.
const PART_FORMATS = {
  cbor: async () => (await import("../cbor/index.js")).cbor,
  msgpack: async () => (await import("../msgpack/index.js")).msgpack,
  yaml: async () => (await import("../yaml/index.js")).yaml,
  xml: async () => (await import("../xml/index.js")).xml,
  csv: async () => (await import("../csv/index.js")).csv,
  form: async () => (await import("../form/index.js")).form,
};

export const multipart = {
  // A server whose temporary folder cannot be listed still starts.
  start: () => void removeAbandonedFolders().catch(() => {}),
  decodeUpload: async (chunks, context) => readMultipart(chunks, await forUpload(context)),
  async *decodeUploadItems(chunks, context) {
    yield* readMultipartItems(chunks, await forUpload(context));
  },
  encodeParts: async (value, context) =>
    writeMultipart(withinFieldLimits(value, "A multipart body"), await withPartFormats(context)),
  encodePartItems: async (items, context) => writeMultipartItems(items, await withPartFormats(context)),
} satisfies MultipartFormat;

async function forUpload(context: UploadContext): Promise<MultipartContext> {
  const spool = new Spool();
  context.defer(() => spool.release());
  return withPartFormats({ ...context, storeFile: spool.store.bind(spool), checkPart: checkPartType });
}

async function withPartFormats<Context extends EncodeContext>(context: Context): Promise<Context & PartFormats> {
  const formats: Record<string, Format> = {};
  for (const name of partFormats(context)) formats[name] = await PART_FORMATS[name]();
  return { ...context, formats };
}
