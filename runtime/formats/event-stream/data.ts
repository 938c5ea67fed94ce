// The data of an event travels as JSON where its shape says so, and otherwise as it is. One stream may have both,
// as where JSON objects are followed by the word `[DONE]`.
import { toBase64 } from "../../data/base64.js";
import { within } from "../../data/decode-error.js";
import { parseJson, stringifyJson } from "../../data/json-text.js";
import type { Fields } from "../../data/record.js";
import { anyShape, branchesOf, type ObjectShape, type Shape, type SingleShape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";

export function writeData(event: Fields, shape: Shape): string {
  const { json, raw } = dataShapes(event, shape);
  const data = event.data instanceof Uint8Array ? toBase64(event.data) : event.data;
  const isRaw = typeof data === "string" && (json.length === 0 || raw.some((branch) => allowsText(branch, data)));
  return isRaw ? data : stringifyJson(data);
}

/** `event` holds the other fields, which tell the kinds of event apart. */
export function readData(text: string, event: Fields, context: DecodeContext): unknown {
  const { json, raw } = dataShapes(event, context.shape);
  const readings = raw.filter((branch) => allowsText(branch, text));
  if (json.length === 0 || readings.some((branch) => "values" in branch)) return text;
  if (readings.length === 0) return within("data", () => parseJson(text, context));
  try {
    const value = parseJson(text, context);
    return json.some((branch) => hasKind(branch, value)) ? value : text;
  } catch {
    return text;
  }
}

function dataShapes(event: Fields, shape: Shape): { json: SingleShape[]; raw: SingleShape[] } {
  const kinds = branchesOf(shape).filter((branch) => branch.type === "object");
  const matching = kinds.filter((kind) => describes(kind, event));
  const shapes = { json: [] as SingleShape[], raw: [] as SingleShape[] };
  for (const { properties } of matching.length > 0 ? matching : kinds) {
    const data = properties.data ?? anyShape;
    for (const branch of branchesOf(data)) shapes[data.json || branch.json ? "json" : "raw"].push(branch);
  }
  return shapes;
}

function describes({ properties, required }: ObjectShape, event: Fields): boolean {
  return ["event", "id"].every((name) => {
    const field = event[name];
    if (typeof field !== "string") return !required?.includes(name);
    return branchesOf(properties[name] ?? anyShape).some((branch) => allowsText(branch, field));
  });
}

function allowsText(shape: SingleShape, text: string): boolean {
  if (shape.type === "string") return shape.values?.includes(text) ?? true;
  return shape.type === "any" || shape.type === "bytes";
}

function hasKind({ type }: SingleShape, value: unknown): boolean {
  if (type === "any") return true;
  if (typeof value === "number" || typeof value === "bigint")
    return ["number", "integer", "int64", "bigint"].includes(type);
  return type === (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
}
