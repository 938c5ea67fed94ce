// https://spec.openapis.org/oas/v3.2.0#encoding-object
import type { Encodings, FieldEncoding } from "../../../runtime/http/content-context.js";
import { isToken } from "../../../runtime/http/token.js";
import type { Schema } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { defined, type MapView } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import type { Context } from "./context.js";
import { readStyle } from "./styles.js";

// A YAML alias or a `$ref` can make an encoding its own part. The specification asks for one level of nesting.
const DEEPEST_NESTING = 3;

/** Of a media type, or of a part that has parts of its own. */
export function readEncodings(holder: MapView, context: Context, depth = 0): Encodings {
  if (depth > DEEPEST_NESTING) return {};
  const { reader } = context;
  const read = (at: Node): FieldEncoding => readEncoding(reader.map(at), context, depth);
  const byName = reader.entries(holder.get("encoding")).map((entry) => [entry.key, read(entry)]);
  const prefix = reader.list(holder.get("prefixEncoding")).map(read);
  const item = holder.get("itemEncoding");
  return defined({
    encoding: byName.length > 0 ? Object.fromEntries(byName) : undefined,
    prefixEncoding: prefix.length > 0 ? prefix : undefined,
    itemEncoding: item && read(item),
  });
}

function readEncoding(field: MapView | undefined, context: Context, depth: number): FieldEncoding {
  if (!field) return {};
  const headers = context.reader.entries(field.get("headers")).flatMap((entry) => fixedHeader(entry, context));
  return defined({
    contentType: field.text("contentType"),
    style: readStyle(field.get("style"), "query", context.reader),
    explode: field.flag("explode"),
    allowReserved: field.flag("allowReserved"),
    headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
    ...readEncodings(field, context, depth + 1),
  });
}

/** A body's value has no place for the headers of a part, so only one whose schema allows a single text can be written. */
function fixedHeader(entry: Node, { reader }: Context): [string, string][] {
  const name = entry.key.toLowerCase();
  if (name === "content-type") return [];
  const header = reader.follow(entry);
  const written = header?.get("schema") ?? header?.get("content")?.children()[0]?.get("schema");
  const schema = written && reader.follow(written);
  const [only, other] = schema?.get("enum")?.children() ?? [schema?.get("const")];
  if (isToken(name) && typeof only?.value === "string" && !other) return [[name, only.value]];
  const message = `The header ${quote(entry.key)} of a part is neither written nor checked`;
  reader.problems.warn(entry, "unsupported-encoding", message, 'Give its schema a "const" to have it written.');
  return [];
}

/** Since 3.1, a file is a part with no type and a media type of its own, given in its schema or in its encoding. */
export function markFileParts(body: Schema | undefined, encodings: Encodings): void {
  if (typeof body !== "object") return;
  const { encoding = {}, prefixEncoding = [], itemEncoding } = encodings;
  for (const [name, field] of Object.entries(body.properties ?? {})) {
    const part = typeof field === "object" && field.type === "array" ? field.items : field;
    markFile(part, Object.hasOwn(encoding, name) ? encoding[name] : undefined);
  }
  const { prefixItems = [] } = body;
  for (const [index, part] of prefixItems.entries()) markFile(part, prefixEncoding[index] ?? itemEncoding);
  // Where `prefixEncoding` gives some of the items a type of their own, they need not all be files.
  if (prefixEncoding.length <= prefixItems.length) markFile(body.items, itemEncoding);
}

function markFile(part: Schema | undefined, encoding: FieldEncoding = {}): void {
  if (typeof part !== "object") return;
  const contentType = part.contentMediaType ?? encoding.contentType;
  const saysNothing = Object.keys(part).every((key) => /^(?:title|description|contentMediaType|maxLength)$/.test(key));
  if (saysNothing && contentType !== undefined && !contentType.includes("json"))
    Object.assign(part, { type: "string", format: "binary" });
  else if (contentType?.startsWith("multipart/")) markFileParts(part, encoding);
}
