import { writeMultipart } from "../../../runtime/client/bodies/multipart/write.js";
import { cbor } from "../../../runtime/codecs/cbor.js";
import { cborSeq } from "../../../runtime/codecs/cbor-seq.js";
import { csv } from "../../../runtime/codecs/csv.js";
import { eventStream } from "../../../runtime/codecs/event-stream.js";
import { form } from "../../../runtime/codecs/form.js";
import { json } from "../../../runtime/codecs/json.js";
import { jsonLines } from "../../../runtime/codecs/json-lines.js";
import { jsonSeq } from "../../../runtime/codecs/json-seq.js";
import { msgpack } from "../../../runtime/codecs/msgpack.js";
import { multipart } from "../../../runtime/codecs/multipart.js";
import { xml } from "../../../runtime/codecs/xml.js";
import { yaml } from "../../../runtime/codecs/yaml.js";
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
    async write(value) {
      const { body, contentType } = writeMultipart(value);
      const written = Buffer.from(await body.arrayBuffer()).toString("latin1");
      return bytesOf(Buffer.from(written.replaceAll(contentType.split("=")[1], "boundary"), "latin1"));
    },
    read: (bytes, context, sizes) =>
      multipart.decodeUpload(inChunks(bytes, sizes), { ...context, parameters: { boundary: "boundary" }, defer() {} }),
  },
};
