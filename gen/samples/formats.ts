// The formats in which a value can be written and read again without a server.

import type { Limits } from "../../runtime/data/limits.js";
import { cbor } from "../../runtime/formats/cbor/index.js";
import { cborSeq } from "../../runtime/formats/cbor-seq/index.js";
import { csv } from "../../runtime/formats/csv/index.js";
import { eventStream } from "../../runtime/formats/event-stream/index.js";
import { form } from "../../runtime/formats/form/index.js";
import type { Format, SequenceFormat } from "../../runtime/formats/format.js";
import { json } from "../../runtime/formats/json/index.js";
import { jsonLines } from "../../runtime/formats/json-lines/index.js";
import { jsonSeq } from "../../runtime/formats/json-seq/index.js";
import { msgpack } from "../../runtime/formats/msgpack/index.js";
import { text } from "../../runtime/formats/text/index.js";
import { xml } from "../../runtime/formats/xml/index.js";
import { yaml } from "../../runtime/formats/yaml/index.js";
import type { DecodeContext } from "../../runtime/http/content-context.js";
import type { FormatName } from "../../runtime/http/format-names.js";
import { shapeOf } from "../emit/shapes/index.js";
import type { Api, Content, Direction } from "../model/api.js";

export const FORMATS: Partial<Record<FormatName, Required<Format>>> & { text: Required<Format> } = {
  json,
  cbor,
  msgpack,
  yaml,
  xml,
  csv,
  form,
  text,
};

export const SEQUENCE_FORMATS: Partial<Record<FormatName, SequenceFormat>> = {
  "cbor-seq": cborSeq,
  "json-lines": jsonLines,
  "json-seq": jsonSeq,
  "event-stream": eventStream,
};

const LIMITS: Limits = { body: 2 ** 26, upload: 2 ** 26, parts: 100_000, depth: 256 };

export function contextOf(
  api: Api,
  { schema, encoding }: Pick<Content, "schema" | "encoding">,
  direction: Direction,
): DecodeContext {
  return { shape: shapeOf(api.resolve(schema, direction)), encoding, parameters: {}, limits: LIMITS };
}
