import { cbor } from "../../../runtime/formats/cbor/index.js";
import { cborSeq } from "../../../runtime/formats/cbor-seq/index.js";
import { csv } from "../../../runtime/formats/csv/index.js";
import { eventStream } from "../../../runtime/formats/event-stream/index.js";
import { form } from "../../../runtime/formats/form/index.js";
import { json } from "../../../runtime/formats/json/index.js";
import { jsonLines } from "../../../runtime/formats/json-lines/index.js";
import { jsonSeq } from "../../../runtime/formats/json-seq/index.js";
import { msgpack } from "../../../runtime/formats/msgpack/index.js";
import { multipart } from "../../../runtime/formats/multipart/index.js";
import { writeMultipart } from "../../../runtime/formats/multipart/write.js";
import { xml } from "../../../runtime/formats/xml/index.js";
import { yaml } from "../../../runtime/formats/yaml/index.js";
import { bytesOf, collect, inChunks } from "./support.js";

const whole = (format) => ({
  write: (value, context) => bytesOf(format.encode(value, context)),
  read: (bytes, context) => format.decode(bytes, context),
});

const sequence = (format) => ({
  write: (items, context) => bytesOf(Buffer.concat(items.map((item) => Buffer.from(format.encodeItem(item, context))))),
  read: (bytes, context, sizes) => collect(format.decodeItems(inChunks(bytes, sizes), context)),
});

/** Each format behind one interface: `write(value, context)` and `read(bytes, context, chunkSizes)`. */
export const FORMATS = {
  "application/json": whole(json),
  "application/cbor": whole(cbor),
  "application/msgpack": whole(msgpack),
  "application/yaml": whole(yaml),
  "application/xml": whole(xml),
  "text/csv": whole(csv),
  "application/x-www-form-urlencoded": whole(form),
  "application/jsonl": sequence(jsonLines),
  "application/json-seq": sequence(jsonSeq),
  "application/cbor-seq": sequence(cborSeq),
  "text/event-stream": sequence(eventStream),
  "multipart/form-data": {
    async write(value, context) {
      const { body, contentType } = writeMultipart(value, context);
      const written = Buffer.from(await body.arrayBuffer()).toString("latin1");
      return bytesOf(Buffer.from(written.replaceAll(contentType.split("=")[1], "boundary"), "latin1"));
    },
    read: (bytes, context, sizes) =>
      multipart.decodeUpload(inChunks(bytes, sizes), { ...context, parameters: { boundary: "boundary" }, defer() {} }),
  },
};
