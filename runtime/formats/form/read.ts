import { readByBranch } from "../../data/branch.js";
import { spendWork } from "../../data/budget.js";
import { within } from "../../data/decode-error.js";
import { parseJson } from "../../data/json-text.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, isRecord, recordOf, setField } from "../../data/record.js";
import { anyShape, branchesOf, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { isLeftBlank, unwrittenValue } from "../../http/styles/blanks.js";
import { type Field, layoutOf } from "../../http/styles/layout.js";
import { type Decode, leniently, type Pairs, parsePairs } from "../../http/styles/pairs.js";
import { declares, fieldKeys, type Reading, readField, readTree, readValues } from "../../http/styles/read.js";
import { encodingOf, isDeclaredJson, styleOf } from "./encoding.js";

type FormContext = Omit<DecodeContext, "parameters">;

interface Sent {
  readonly pairs: Pairs;
  /** For each field, the names that it was sent under, each with the keys in its brackets. */
  readonly groups: Map<string, Map<string, string[]>>;
  readonly others: Fields;
  readonly decode: Decode;
}

const STEPS_PER_FIELD = 16;

const anyObject: ObjectShape = { type: "object", properties: {}, rest: anyShape };

/** Reads `application/x-www-form-urlencoded` text as an object. */
export function readForm(text: string, decode: Decode, context: FormContext): Fields {
  return readFormPairs(parsePairs(text, "&", decode, context.limits.parts), decode, context);
}

/** `others` are the fields that were not sent as text, such as files. They help to choose the branch of a union. */
export function readFormPairs(pairs: Pairs, decode: Decode, context: FormContext, others: Fields = {}): Fields {
  // A browser fills in a hidden input of this name with the charset of the form.
  if (!declares(context.shape, "_charset_")) pairs.delete("_charset_");
  const sent = { pairs, groups: groupByField(pairs, context), others, decode };
  const firstText = (name: string): [string, string] => [name, leniently(decode, pairs.get(name)?.[0] ?? "")];
  const outline = (): Fields => recordOf([...Array.from(sent.groups.keys(), firstText), ...Object.entries(others)]);
  return readByBranch(context.shape, pairs, outline, (branch) =>
    readAs(branch.type === "object" ? branch : anyObject, sent, context),
  );
}

function readAs(shape: ObjectShape, { pairs, groups, others, decode }: Sent, context: FormContext): Fields {
  const { limits, encoding = {}, bigint } = context;
  spendWork(STEPS_PER_FIELD * pairs.size);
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
  // The properties of an exploded object are no fields of the form.
  const spread = new Set<string>();
  for (const field of Object.keys(encoding).map(fieldOf)) {
    const value = field.layout === "spread" ? put(field.name, () => readField(pairs, field, reading)) : undefined;
    if (isRecord(value)) for (const name of Object.keys(value)) if (!reading.claimed.has(name)) spread.add(name);
  }
  for (const [name, group] of groups) if (!spread.has(name)) put(name, () => readGroup(fieldOf(name), group));
  for (const name of shape.required ?? []) put(name, () => unwrittenValue(fieldOf(name)));
  return form;
}

function groupByField(pairs: Pairs, { shape, limits }: FormContext): Sent["groups"] {
  const groups: Sent["groups"] = new Map();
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
