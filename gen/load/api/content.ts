// https://spec.openapis.org/oas/v3.2.0#media-type-object
import { parseMediaType, splitOutsideQuotes } from "../../../runtime/http/media-type.js";
import { isToken } from "../../../runtime/http/token.js";
import type { MediaTypeObject, RequestBody } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { defined, isExtension, type MapView, type Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { type Context, described, lastOfEach } from "./context.js";
import { markFileParts, readEncodings } from "./encodings.js";
import { readExamples } from "./examples.js";

const SHORT_NAMES = new Map([
  ["*", "*/*"],
  ["json", "application/json"],
  ["xml", "application/xml"],
  ["text", "text/plain"],
  ["html", "text/html"],
  ["csv", "text/csv"],
]);
const FIELDS = [
  "schema",
  "itemSchema",
  "example",
  "examples",
  "encoding",
  "prefixEncoding",
  "itemEncoding",
  "description",
];
const SCHEMA_SIGNS = ["type", "properties", "items", "allOf", "anyOf", "oneOf"];

export function readRequestBody(at: Node | undefined, context: Context): RequestBody | undefined {
  const { reader } = context;
  const bare = at && bareSchemaContent(at, ["application/json"], context);
  if (bare) return reader.made({ required: at.get("required")?.value === true, content: bare }, at);
  const body = reader.object(at);
  if (!body) return undefined;
  body.checkSpelling(["description", "required", "content"]);
  const content = readContent(body, context);
  if (content.length > 0)
    return reader.made({ ...described(body), required: body.flag("required") ?? false, content }, body.node);
  const message = "The request body has no media type, so the operation takes no body";
  reader.problems.warn(
    body.node,
    "empty-request-body",
    message,
    'List one under "content", or remove the request body.',
  );
  return undefined;
}

/** The `content` of a request body, response or parameter. */
export function readContent(holder: MapView, context: Context): MediaTypeObject[] {
  const { reader } = context;
  const misplaced = holder.get("in") ? undefined : holder.get("schema");
  if (misplaced && !holder.get("content")) {
    const message = '"schema" stands outside "content", and is taken for that of application/json';
    reader.problems.warn(misplaced, "misplaced-keyword", message, 'Move it under "content" and a media type.');
    return [reader.made(readMediaType("application/json", holder, context), holder.node)];
  }
  const content = mediaTypeEntries(holder, reader).flatMap((entry) => {
    if (isExtension(entry) && !entry.key.includes("/")) return [];
    const mediaTypes = mediaTypesIn(entry.key, entry, reader);
    const bare = bareSchemaContent(entry, mediaTypes, context);
    if (bare) return bare;
    const object = reader.object(entry);
    object?.checkSpelling(FIELDS);
    return mediaTypes.map((mediaType) =>
      reader.made(object ? readMediaType(mediaType, object, context) : { mediaType, examples: [] }, entry),
    );
  });
  return lastOfEach(content, ({ mediaType }) => mediaType);
}

function mediaTypeEntries(holder: MapView, reader: Reader): Node[] {
  if (holder.get("content")) return reader.entries(holder.get("content"));
  const strays = holder.entries().filter((entry) => entry.key.includes("/") && !isExtension(entry));
  for (const stray of strays) {
    const message = `${quote(stray.key)} stands outside "content", and is read as if it stood inside`;
    reader.problems.warn(stray, "misplaced-keyword", message, 'Move it under "content".');
  }
  return strays;
}

/** For a schema that stands where a body, a response or a media type belongs, the content that was meant. */
export function bareSchemaContent(at: Node, mediaTypes: string[], context: Context): MediaTypeObject[] | undefined {
  const { reader, schemas } = context;
  const node = reader.follow(at);
  const has = (key: string): boolean => node?.get(key) !== undefined;
  if (!SCHEMA_SIGNS.some(has) || ["schema", "itemSchema", "content"].some(has)) return undefined;
  const message = `A schema stands here with no "schema" key, and is taken for that of ${mediaTypes.join(" and ")}`;
  reader.problems.warn(at, "misplaced-keyword", message, 'Move it under "schema".');
  return mediaTypes.map((mediaType) => reader.made({ mediaType, schema: schemas.read(at), examples: [] }, at));
}

/** The well-formed media types that a key stands for: one, unless the author listed several. */
export function mediaTypesIn(written: string, at: Node, { problems }: Reader): string[] {
  const pieces = splitOutsideQuotes(written, ",").map(wellFormed);
  const types = pieces.filter((piece) => piece !== undefined);
  const plain = (text: string): string => text.toLowerCase().replace(/[\s"]/g, "");
  if (types.length === 1 && plain(written) === plain(types.join())) return types;
  const read = types.length > 0 ? types : [SHORT_NAMES.get(written.trim().toLowerCase()) ?? "*/*"];
  const message = `${quote(written)} is not a media type, and is read as ${read.join(" and ")}`;
  problems.warn(at, "invalid-media-type", message, 'Write one media type, such as "application/json".');
  return read;
}

function wellFormed(written: string): string | undefined {
  const parsed = parseMediaType(written.replace(/ ?\/ ?/, "/"));
  if (!parsed) return undefined;
  const parameters = Object.entries(parsed.parameters)
    .filter(([name, value]) => isToken(name) && /^[ -~]+$/.test(value))
    .map(([name, value]) => `${name}=${isToken(value) ? value : JSON.stringify(value)}`);
  return [parsed.essence, ...parameters].join("; ");
}

function readMediaType(mediaType: string, object: MapView, context: Context): MediaTypeObject {
  const { reader, schemas } = context;
  const [schema, itemSchema] = [schemas.read(object.get("schema")), schemas.read(object.get("itemSchema"))];
  const encodings = readEncodings(object, context);
  if (mediaType.startsWith("multipart/")) {
    markFileParts(schema, encodings);
    markFileParts({ items: itemSchema }, encodings);
  }
  return defined({ mediaType, schema, itemSchema, ...encodings, examples: readExamples(object, reader) });
}
