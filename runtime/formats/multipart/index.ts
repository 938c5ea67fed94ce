// Multipart on a server, which adds temporary files to the reader that it shares with clients.
import type { UploadFormat } from "../format.js";
import { loadPartFormats } from "./formats.js";
import { readMultipart } from "./read.js";
import { Spool } from "./spool.js";
import { removeAbandonedFolders } from "./temporary-folders.js";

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
  async decodeUpload(chunks, context) {
    const spool = new Spool();
    context.defer(() => spool.release());
    const formats = await loadPartFormats(context, PART_FORMATS);
    return readMultipart(chunks, { ...context, formats }, (content) => spool.store(content));
  },
} satisfies UploadFormat;
