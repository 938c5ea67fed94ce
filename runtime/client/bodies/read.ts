// The readers of replies that are more than plain JSON. Each declared media type names the one that it needs.
import { Budget } from "../../data/budget.js";
import { parseJson } from "../../data/json-text.js";
import { narrow } from "../../data/narrow.js";
import { isRecord, setField } from "../../data/record.js";
import { propertyShape, type Shape } from "../../data/shape.js";
import type { Format } from "../../formats/format.js";
import { readMultipart } from "../../formats/multipart/read.js";
import { formatOfType } from "../../http/format-names.js";
import type { Exchange, ReplyContent } from "../operation.js";
import { readByType, readBytes, readText, readWith } from "../reply-body.js";
import type { AnyResult } from "../result.js";
import { decodeContext, revived } from "./context.js";

/** JSON that holds values which `JSON.parse` does not make, such as bytes and `bigint`s. */
export async function readShapedJson(result: AnyResult, content: ReplyContent, exchange: Exchange): Promise<unknown> {
  const [text] = await readText(result);
  const context = decodeContext(content, result.response, exchange.options);
  return text ? revived(parseJson(text, context), context) : undefined;
}

/** Plain text that is declared as a string, and so is one even when it is empty. */
export async function readString(result: AnyResult): Promise<string> {
  return (await readText(result))[0];
}

export function readValue(result: AnyResult, content: ReplyContent, { options }: Exchange): Promise<unknown> {
  const name = formatOfType(result.mediaType ?? content.mediaType);
  // Without a schema, nothing says what the text of these means.
  if (!content.shape && (name === "xml" || name === "csv")) return readByType(result);
  const context = decodeContext(content, result.response, options);
  const isEmptyValid = name === "text" || name === "csv" || name === "form";
  return readWith(result, (bytes) => {
    if (bytes.length === 0 && !isEmptyValid) return undefined;
    // A small reply must not expand without bound, as YAML's aliases could make it.
    const budget = new Budget(context.limits).allow(bytes.length);
    return budget.run(() => revived((content.format as Format).decode?.(bytes, context), context));
  });
}

export function readMultipartBody(result: AnyResult, content: ReplyContent, { options }: Exchange): Promise<unknown> {
  const context = decodeContext(content, result.response, options);
  return readWith(result, async (bytes) =>
    bytes.length > 0
      ? revived(withRequiredLists(await readMultipart([bytes], context), context.shape), context)
      : undefined,
  );
}

/** An empty list has no parts, but its type promises that it is there. */
export function withRequiredLists(value: unknown, shape: Shape): unknown {
  const owner = narrow(shape, value);
  if (owner.type !== "object" || !isRecord(value)) return value;
  for (const name of owner.required ?? [])
    if (!Object.hasOwn(value, name) && propertyShape(owner, name)?.type === "array") setField(value, name, []);
  return value;
}

/** A declared type that only a codec of the caller's own could decode. */
export async function readAsIs({ response }: AnyResult): Promise<Uint8Array | undefined> {
  const bytes = await readBytes(response);
  return bytes.length > 0 ? bytes : undefined;
}

// Node cancels an unread body, and forgets its signal, once the response and the request have been garbage-collected.
const owners = new WeakMap<object, [Response, Exchange]>();

/** Bytes that are left unread, so that `response.blob()` works too. A host with no streams gets an async iterable. */
export function readDownload({ response }: AnyResult, _content: ReplyContent, exchange: Exchange): object {
  const stream = response.body ?? streamOf(() => readBytes(response));
  owners.set(stream, [response, exchange]);
  return stream;
}

function streamOf(read: () => Promise<Uint8Array>): object {
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield await read();
  }
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    const bytes = await read();
    if (bytes.length > 0) controller.enqueue(bytes);
    controller.close();
  };
  return globalThis.ReadableStream ? new ReadableStream({ pull }, { highWaterMark: 0 }) : whole();
}
