// Reads the document's examples as values, however they are given, and judges them by the real validator.
import { DecodeError } from "../../runtime/data/decode-error.js";
import { jsonView } from "../../runtime/data/json-view.js";
import { accepts, faultsOf } from "../emit/validators/judge.js";
import type { Example } from "../load/reading/document.js";
import { decodeText } from "../load/source/text.js";
import type { Api, Content, Direction } from "../model/api.js";
import type { Resolved } from "../model/schema/resolved.js";
import { withinTime } from "../support/time-limit.js";
import { contextOf, FORMATS, SEQUENCE_FORMATS } from "./formats.js";

/** `fault` completes a sentence about the example: "cannot be read: ...". */
export type Reading = { value: unknown; fault?: undefined } | { fault: string };

const MOST_MILLISECONDS = 2000;

type Holder = Pick<Content, "kind" | "format" | "schema" | "encoding">;

/** The value of a binary body is its bytes, and that of a stream the list of its items. */
export async function readExample(example: Example, holder: Holder, api: Api, direction: Direction): Promise<Reading> {
  const { value, serialized, file } = example;
  const schema = api.resolve(holder.schema, direction);
  try {
    if (value === undefined)
      return { value: await decoded(file ? file.read() : Buffer.from(serialized ?? ""), holder, api, direction) };
    if (typeof value === "string" && isSerialized(value, holder, schema))
      return { value: await decoded(Buffer.from(value), holder, api, direction) };
  } catch (error) {
    if (error instanceof DecodeError)
      return { fault: `cannot be read as ${holder.format}: ${[error.pointer || "it", error.message].join(" ")}` };
    if (error instanceof Error && "remedy" in error) return { fault: `is not at hand. ${error.message}` };
    throw error;
  }
  if (holder.kind === "binary") return { fault: "is neither text nor a file" };
  const isItem =
    holder.kind === "stream" && (!Array.isArray(value) || (schema.types?.includes("array") && accepts(schema, value)));
  return { value: isItem ? [value] : value };
}

/** OpenAPI has authors write as a string what JSON cannot show, and many write JSON itself that way. */
function isSerialized(text: string, { kind, format }: Holder, schema: Resolved): boolean {
  if (kind !== "value") return kind === "binary" || format !== "cbor-seq";
  if (format === "xml") return /^\s*</.test(text);
  const mayBe = schema.acceptsAnything || faultOf(text, schema) !== undefined;
  if (format === "json") return mayBe && /^\s*[[{]/.test(text) && (!schema.acceptsAnything || isJsonText(text));
  return mayBe && (format === "yaml" || format === "csv" || format === "form" || format === "text");
}

function isJsonText(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

async function decoded(bytes: Uint8Array, holder: Holder, api: Api, direction: Direction): Promise<unknown> {
  const { kind, format: name = "json" } = holder;
  if (kind === "binary") return bytes;
  const context = contextOf(api, holder, direction);
  // XML names its own encoding. Other text is read as the document's own files are.
  const keepsBytes = name === "xml" || name.startsWith("cbor") || name === "msgpack";
  const input = keepsBytes ? bytes : Buffer.from(decodeText(bytes).text + (name === "event-stream" ? "\n\n" : ""));
  const sequence = SEQUENCE_FORMATS[name];
  if (!sequence) return jsonView((FORMATS[name] ?? FORMATS.text).decode(input, context));
  const items: unknown[] = [];
  for await (const item of sequence.decodeItems(once(input), context)) items.push(jsonView(item));
  return items;
}

async function* once(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
}

/** Why a value is not valid, as in "breaks its schema: /title must be string". */
export function faultOf(value: unknown, schema: Resolved): string | undefined {
  const [first] = withinTime(MOST_MILLISECONDS, () => faultsOf(schema, value)) ?? [];
  return first && `breaks its schema: ${first.pointer || "it"} ${first.message}`;
}

/** The same for a whole body. */
export function faultOfBody(value: unknown, { kind }: Holder, schema: Resolved): string | undefined {
  if (kind === "binary") return undefined;
  const values = kind === "stream" && Array.isArray(value) ? value : [value];
  return values.map((one) => faultOf(one, schema)).find((fault) => fault !== undefined);
}

export function nameOf({ name }: Example): string {
  return name === undefined ? "example" : `example ${JSON.stringify(name)}`;
}
