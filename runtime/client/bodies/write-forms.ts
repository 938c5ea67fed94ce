// Writes urlencoded and multipart bodies: from an object, a `FormData` or a `URLSearchParams`.
import { isRecord } from "../../data/record.js";
import { anyShape, branchesOf, propertyShape, type Shape } from "../../data/shape.js";
import { writeForm } from "../../formats/form/write.js";
import { joinParts, type Part } from "../../formats/multipart/join.js";
import { partsOf } from "../../formats/multipart/parts.js";
import type { Payload, RequestContent } from "../operation.js";
import type { NativeFile, Options } from "../options.js";
import { isWebForm } from "../write-json.js";
import { contextOf } from "./context.js";
import { outgoing } from "./outgoing.js";
import { fieldValues, isBytes } from "./write.js";

export function writeFormBody(value: unknown, contentType: string, { encoding }: RequestContent): Payload {
  if (!isWebForm(value)) return { body: writeForm(value, encoding), contentType };
  const entries = [...value];
  if (entries.some(([, field]) => typeof field !== "string"))
    throw new TypeError(`${contentType} cannot carry a file: send it as multipart/form-data`);
  return { body: `${new URLSearchParams(entries as string[][])}`, contentType };
}

/** A form whose schema has `readOnly` properties to leave out. */
export function writeShapedFormBody(value: unknown, contentType: string, content: RequestContent): Payload {
  return writeFormBody(isWebForm(value) ? value : outgoing(value, content.shape ?? anyShape), contentType, content);
}

export function writeMultipartBody(
  value: unknown,
  contentType: string,
  content: RequestContent,
  options: Options,
): Payload {
  if (value instanceof FormData) return { body: value };
  // The caller has written the body, and names its boundary in `contentType`.
  if (typeof value === "string" || isBytes(value)) return { body: value as BodyInit, contentType };
  if (value instanceof URLSearchParams)
    return joinParts(Array.from(value, ([name, text]) => ({ name, content: text })));
  const context = { ...contextOf(content, contentType, options), mediaType: contentType };
  const nativeFiles = new Map<unknown, NativeFile>();
  const parts = partsOf(outgoing(withPlaceholders(value, context.shape, nativeFiles), context.shape), context);
  return nativeFiles.size > 0 ? { body: nativeFormData(parts, nativeFiles) } : joinParts(parts, contentType);
}

/** A copy of the body with an empty `Blob` for each of React Native's files, which `nativeFiles` maps back. */
function withPlaceholders(value: unknown, shape: Shape, nativeFiles: Map<unknown, NativeFile>): unknown {
  if (!isRecord(value) || !fieldValues(value).some(isNativeFile)) return value;
  const replace = (item: unknown): unknown => {
    if (Array.isArray(item)) return item.map(replace);
    if (!isNativeFile(item)) return item;
    const placeholder = new Blob([]);
    nativeFiles.set(placeholder, item);
    return placeholder;
  };
  const fields = Object.entries(value).map(([name, field]) => [name, mayBeFile(shape, name) ? replace(field) : field]);
  return Object.fromEntries(fields);
}

export function isNativeFile(value: unknown): value is NativeFile {
  return isRecord(value) && typeof value.uri === "string" && "name" in value && "type" in value;
}

/** An object with a `uri` is data like any other where the schema declares an object, or the host reads no URIs. */
function mayBeFile(body: Shape, name: string): boolean {
  const types = branchesOf(body)
    .flatMap((owner) => branchesOf((owner.type === "object" && propertyShape(owner, name)) || anyShape))
    .flatMap((field) => (field.type === "array" ? branchesOf(field.items) : field))
    .map(({ type }) => type);
  if (!types.includes("file")) return types.includes("any") && hasNativeFiles();
  if (hasNativeFiles()) return true;
  throw new TypeError(`Only React Native can send ${name} from a uri: give a Blob or a File`);
}

/** A standard `FormData` turns such an object into text, or refuses it. */
function hasNativeFiles(): boolean {
  const form = new FormData();
  form.append("file", { uri: "" } as unknown as Blob);
  return typeof form.get?.("file") !== "string";
}

/** Only React Native's own `FormData` can have a file read from its URI. It takes `{ string, type }` as typed text. */
function nativeFormData(parts: readonly Part[], nativeFiles: Map<unknown, NativeFile>): FormData {
  const form = new FormData();
  for (const { name = "", content, type } of parts) {
    const text = typeof content === "string" && (type ? { string: content, type } : content);
    const field = nativeFiles.get(content) ?? text;
    if (field === false) throw new TypeError(`React Native cannot send the bytes of ${name} beside a file from a uri`);
    form.append(name, field as string);
  }
  return form;
}
