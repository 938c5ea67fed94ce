import { decodeText } from "../../../data/charset.js";
import { fromText } from "../../../data/from-text.js";
import { parseJson } from "../../../data/json-text.js";
import { type Fields, setField } from "../../../data/record.js";
import { anyShape, branchesOf, propertyShape, type Shape } from "../../../data/shape.js";
import type { DecodeContext } from "../../../http/content-context.js";
import { encodingOf, travelsAsJson } from "../../../http/styles/write-form.js";

/** Reads a multipart/form-data reply into an object, by the shapes of its properties. */
export async function readMultipart(bytes: Uint8Array, contentType: string, context: DecodeContext): Promise<Fields> {
  const form = await new Response(bytes as BodyInit, { headers: { "content-type": contentType } }).formData();
  const owner = branchesOf(context.shape).find((branch) => branch.type === "object");
  const fields: Fields = {};
  for (const name of new Set(form.keys())) {
    const shape = (owner && propertyShape(owner, name)) ?? anyShape;
    const list = branchesOf(shape).find((branch) => branch.type === "array");
    const json = travelsAsJson("", encodingOf(context.encoding ?? {}, name));
    const items = await Promise.all(
      form.getAll(name).map((part) => readPart(part, list?.items ?? shape, json, context)),
    );
    setField(fields, name, list || items.length > 1 ? items : items[0]);
  }
  return fields;
}

async function readPart(part: string | File, shape: Shape, json: boolean, context: DecodeContext): Promise<unknown> {
  const types = branchesOf(shape).map(({ type }) => type);
  if (typeof part !== "string" && (types.includes("file") || types.includes("any"))) return part;
  const text = typeof part === "string" ? part : decodeText(new Uint8Array(await part.arrayBuffer()));
  const structured = (types.includes("object") || types.includes("array")) && /^\s*[[{]/.test(text);
  return json || structured ? parseJson(text, context) : fromText(text, shape);
}
