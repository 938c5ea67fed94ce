import { decoderFor, decodeText, notValid } from "../../data/charset.js";
import { within } from "../../data/decode-error.js";
import { parseJson } from "../../data/json-text.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, isRecord, recordOf, setField } from "../../data/record.js";
import { anyShape, branchesOf, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { isLeftBlank, unwrittenValue } from "../../http/styles/blanks.js";
import { type Field, layoutOf } from "../../http/styles/layout.js";
import { type Decode, formDecode, leniently, type Pairs, parsePairs } from "../../http/styles/pairs.js";
import { declares, fieldKeys, type Reading, readField, readTree, readValues } from "../../http/styles/read.js";
import { encodingOf, isDeclaredJson, styleOf } from "./encoding.js";

type FormContext = Omit<DecodeContext, "parameters">;

const anyObject: ObjectShape = { type: "object", properties: {}, rest: anyShape };

export function decodeForm(bytes: Uint8Array, context: DecodeContext): Fields {
  const saved = decodeText(bytes, context.parameters.charset);
  // An editor ends a saved body with line breaks, which a form would have encoded.
  const trimmed = saved.trimEnd();
  const text = /[\r\n]/.test(saved.slice(trimmed.length)) ? trimmed : saved;
  const charset = context.parameters.charset ?? /(?:^|&)_charset_=([\w-]+)/.exec(text)?.[1] ?? "utf-8";
  return readForm(text, /^utf/i.test(charset) ? formDecode : legacyDecode(decoderFor(charset)), context);
}

/** In charsets such as Shift_JIS, an ASCII letter after an escape may be the second byte of its character. */
function legacyDecode(decoder: TextDecoder): Decode {
  const decodeRun = (run: string): string => {
    const binary = run.replace(/%[\da-f]{2}/gi, (hex) => String.fromCharCode(Number.parseInt(hex.slice(1), 16)));
    const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
    try {
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw notValid(decoder.encoding);
    }
  };
  return (text) => text.replaceAll("+", " ").replace(/%[\0-\x7f]*/g, decodeRun);
}

/** Reads `application/x-www-form-urlencoded` text as an object. */
export function readForm(text: string, decode: Decode, context: FormContext): Fields {
  return readFormPairs(parsePairs(text, "&", decode, context.limits.parts), decode, context);
}

/** `others` are the fields that were not sent as text, such as files. They help to choose the branch of a union. */
export function readFormPairs(pairs: Pairs, decode: Decode, context: FormContext, others: Fields = {}): Fields {
  const { limits, encoding = {}, bigint } = context;
  // A browser fills in a hidden input of this name with the charset of the form.
  if (!declares(context.shape, "_charset_")) pairs.delete("_charset_");
  const groups = groupByField(pairs, context);
  const texts = [...groups.keys()].map((name) => [name, leniently(decode, pairs.get(name)?.[0] ?? "")] as const);
  const narrowed = narrow(context.shape, recordOf([...texts, ...Object.entries(others)]), true);
  const shape = narrowed.type === "object" ? narrowed : anyObject;
  const reading: Reading = {
    decode,
    limits,
    claimed: new Set([...Object.keys(shape.properties), ...(shape.hidden ?? [])]),
  };

  const fieldOf = (name: string): Field => {
    const fieldShape = propertyShape(shape, name) ?? anyShape;
    const styled = styleOf(encodingOf(encoding, name));
    return { name, shape: fieldShape, bigint, ...(styled && layoutOf(styled.style, styled.explode, fieldShape)) };
  };
  const readGroup = (field: Field, group: Map<string, string[]>): unknown => {
    const values = pairs.get(field.name);
    if (!values || group.size > 1)
      return readTree(pairs, [...group.keys()], (key) => group.get(key) ?? [], field, reading);
    if (field.layout !== "list" && isLeftBlank(shape, field.name, values)) return undefined;
    const isJson = isDeclaredJson(encodingOf(encoding, field.name));
    return isJson ? readJson(values.map(decode), field.shape, context) : readValues(values, field, reading);
  };

  const form = recordOf(Object.entries(others));
  const put = (name: string, read: () => unknown): unknown => {
    const value = Object.hasOwn(form, name) ? undefined : within(name, read);
    if (value !== undefined) setField(form, name, value);
    return value;
  };
  for (const field of Object.keys(encoding).map(fieldOf)) {
    const value = field.layout === "spread" ? put(field.name, () => readField(pairs, field, reading)) : undefined;
    // The properties of an exploded object are no fields of the form.
    if (isRecord(value)) for (const name of Object.keys(value)) if (!reading.claimed.has(name)) groups.delete(name);
  }
  for (const [name, group] of groups) put(name, () => readGroup(fieldOf(name), group));
  for (const name of shape.required ?? []) put(name, () => unwrittenValue(fieldOf(name)));
  return form;
}

/** For each field, the names that it was sent under, each with the keys in its brackets. */
function groupByField(pairs: Pairs, { shape, limits }: FormContext): Map<string, Map<string, string[]>> {
  const groups = new Map<string, Map<string, string[]>>();
  for (const name of pairs.keys()) {
    const [field = "", ...keys] = fieldKeys(name, shape, limits.depth - 1);
    groups.set(field, (groups.get(field) ?? new Map()).set(name, keys));
  }
  return groups;
}

/** A list may come as one JSON array, or as one JSON value for each item. */
function readJson(texts: string[], shape: Shape, context: FormContext): unknown {
  const values = texts.map((text) => parseJson(text, context));
  const list = branchesOf(shape).find((branch) => branch.type === "array");
  if (values.length > 1) return values;
  const [value] = values;
  if (!list || narrow(shape, value).type !== "array") return value;
  return Array.isArray(value) && list.items.type !== "array" ? value : values;
}
