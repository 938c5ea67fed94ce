// Each payload and parameter names the one of these that reads it.
import { Budget } from "../../data/budget.js";
import { parseJson } from "../../data/json-text.js";
import type { Limits } from "../../data/limits.js";
import type { Format, SequenceFormat } from "../../formats/format.js";
import { readMultipart } from "../../formats/multipart/read.js";
import type { DecodeContext } from "../../http/content-context.js";
import { formDecode, parsePairs, parseQuery } from "../../http/styles/pairs.js";
import { only, readField, readValues } from "../../http/styles/read.js";
import type { ExpectedParameter, ExpectedPayload } from "./definition.js";

type Context = ExpectedPayload & DecodeContext;

export function payloadValue(bytes: Uint8Array, context: Context): unknown {
  return new Budget(context.limits).allow(bytes.length).run(() => (context.format as Format).decode?.(bytes, context));
}

export function payloadParts(bytes: Uint8Array, context: Context): Promise<unknown> {
  return readMultipart([bytes], context);
}

export async function payloadItems(bytes: Uint8Array, context: Context): Promise<unknown[]> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield bytes;
  }
  const items: unknown[] = [];
  for await (const item of (context.format as SequenceFormat).decodeItems(chunks(), context)) items.push(item);
  return items;
}

export function headerValue({ headers }: Request, parameter: ExpectedParameter, limits: Limits): unknown {
  const text = headers.get(parameter.name);
  if (text === null) return undefined;
  if (parameter.json) return parseJson(text, { ...parameter, limits });
  const reading = { decode: (piece: string) => piece.trim(), limits, claimed: new Set<string>() };
  // Exploded, an object is `x=1,y=2`.
  if (parameter.layout === "spread") return readField(parsePairs(text, ",", reading.decode), parameter, reading);
  return readValues([text], parameter, reading);
}

export function queryValue({ url }: Request, parameter: ExpectedParameter, limits: Limits): unknown {
  const pairs = parseQuery(new URL(url).search.slice(1));
  if (!parameter.json) return readField(pairs, parameter, { decode: formDecode, limits, claimed: new Set() });
  const values = pairs.get(parameter.name);
  return values && parseJson(formDecode(only(values)), { ...parameter, limits });
}
