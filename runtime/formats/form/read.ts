import { within } from "../../data/decode-error.js";
import { parseJson } from "../../data/json-text.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, recordOf, setField } from "../../data/record.js";
import { anyShape, branchesOf, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { checkKeyCount } from "../../http/styles/brackets.js";
import { layoutOf } from "../../http/styles/layout.js";
import { type Decode, leniently, type Pairs, parsePairs } from "../../http/styles/pairs.js";
import { type Field, fieldKeys, type Reading, readField, readTree, readValues } from "../../http/styles/read.js";
import { encodingOf, stylingOf, travelsAsJson } from "./write.js";

type FormContext = Omit<DecodeContext, "parameters">;

const anyObject: ObjectShape = { type: "object", properties: {}, rest: anyShape };

/** Reads `application/x-www-form-urlencoded` text as an object. */
export function readForm(text: string, decode: Decode, context: FormContext): Fields {
  return readFormPairs(parsePairs(text, "&", decode, context.limits.parts), decode, context);
}

export function readFormPairs(pairs: Pairs, decode: Decode, context: FormContext): Fields {
  const { limits, encoding = {}, bigint } = context;
  const groups = groupByField(pairs, context);
  const sketch = recordOf([...groups.keys()].map((name) => [name, leniently(decode, pairs.get(name)?.[0] ?? "")]));
  const narrowed = narrow(context.shape, sketch, true);
  const shape = narrowed.type === "object" ? narrowed : anyObject;
  const reading: Reading = {
    decode,
    limits,
    claimed: new Set([...Object.keys(shape.properties), ...(shape.hidden ?? [])]),
  };

  const fieldOf = (name: string): Field => {
    const fieldShape = propertyShape(shape, name) ?? anyShape;
    const styling = stylingOf(encodingOf(encoding, name));
    return {
      name,
      shape: fieldShape,
      bigint,
      ...(styling && layoutOf(styling.style, styling.explode ?? false, fieldShape)),
    };
  };

  const form: Fields = {};
  for (const field of Object.keys(encoding)
    .map(fieldOf)
    .filter(({ layout }) => layout === "spread")) {
    const value = within(field.name, () => readField(pairs, field, reading));
    if (value === undefined) continue;
    setField(form, field.name, value);
    for (const name of [field.name, ...Object.keys(value ?? {}).filter((key) => !reading.claimed.has(key))])
      groups.delete(name);
  }
  for (const [name, group] of groups) {
    const field = fieldOf(name);
    const values = pairs.get(name);
    const read = (): unknown => {
      if (!values || group.size > 1)
        return readTree(pairs, [...group.keys()], (key) => group.get(key) ?? [], field, reading);
      const declared = encodingOf(encoding, name);
      const isJson = !stylingOf(declared) && travelsAsJson("", declared);
      return isJson ? readJson(values.map(decode), field.shape, context) : readValues(values, field, reading);
    };
    setField(form, name, within(name, read));
  }
  return form;
}

/** For each field, the names that it was sent under, each with the keys in its brackets. */
function groupByField(pairs: Pairs, { shape, limits }: FormContext): Map<string, Map<string, string[]>> {
  const groups = new Map<string, Map<string, string[]>>();
  let count = 0;
  for (const [name, values] of pairs) {
    const [field = "", ...keys] = fieldKeys(name, shape, limits.depth - 1);
    count += keys.length * values.length;
    checkKeyCount(count);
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
