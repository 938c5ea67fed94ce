import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadDocument } from "../../../gen/load/index.js";
import { buildModel } from "../../../gen/model/index.js";
import { Budget } from "../../../runtime/data/budget.js";
import { DecodeError } from "../../../runtime/data/decode-error.js";
import { anyShape } from "../../../runtime/data/shape.js";
import { scratchFolder } from "../../support/server.js";

export const LIMITS = { body: 4 * 2 ** 20, upload: 2 ** 30, parts: 10_000, depth: 256 };

export const string = { type: "string" };
export const integer = { type: "integer" };
export const number = { type: "number" };
export const boolean = { type: "boolean" };
export const array = (items, more) => ({ type: "array", items, ...more });
export const object = (properties, more) => ({ type: "object", properties, ...more });
export const union = (...of) => ({ type: "union", of });
export const nullable = (shape) => union(shape, { type: "null" });

export const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));
export const hexOf = (bytes) => Buffer.from(bytes).toString("hex");
export const bytesOf = (input) => Uint8Array.from(Buffer.from(input));

export function contextOf(shape = anyShape, { limits, ...more } = {}) {
  return { shape, parameters: {}, limits: { ...LIMITS, ...limits }, ...more };
}

/** `decode` and `encode` of a format, taking text or bytes, a shape, and what else a context may hold. */
export function using(format) {
  return {
    decode(input, shape, more) {
      const [bytes, context] = [bytesOf(input), contextOf(shape, more)];
      return new Budget(context.limits).allow(bytes.length).run(() => format.decode(bytes, context));
    },
    encode: (value, shape, more) => format.encode(value, contextOf(shape, more)),
  };
}

/** The input in chunks of the given sizes, which repeat. */
export async function* inChunks(input, sizes = [Number.POSITIVE_INFINITY]) {
  const bytes = bytesOf(input);
  for (let at = 0, index = 0; at < bytes.length; index++) {
    const chunk = bytes.slice(at, at + sizes[index % sizes.length]);
    at += chunk.length;
    yield chunk;
  }
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** The status, pointer and message of the `DecodeError` that `read` must throw, as one line. */
export async function refusalOf(read) {
  let value;
  try {
    value = await read();
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return [error.status, error.pointer, error.message].filter(Boolean).join(" ");
  }
  return { accepted: value };
}

/** Paths with one operation for each of `bodies`, which maps media types to schemas. Each replies with its body. */
export function mirrorPaths(bodies) {
  const entries = bodies.map((types, index) => {
    const content = Object.fromEntries(Object.entries(types).map(([type, schema]) => [type, { schema }]));
    const responses = { 200: { description: "The body", content } };
    return [
      `/${index}`,
      { post: { operationId: `mirror${index}`, requestBody: { required: true, content }, responses } },
    ];
  });
  return Object.fromEntries(entries);
}

export async function modelOf(document, options) {
  const path = join(scratchFolder(), "openapi.json");
  writeFileSync(path, JSON.stringify({ openapi: "3.2.0", info: { title: "Test", version: "1" }, ...document }));
  return buildModel((await loadDocument(path)).document, options);
}
