// Writes values in the usual parameter styles: https://spec.openapis.org/oas/v3.2.0#style-values
// The others are in write-rare.ts, so that most bundles of a client go without them.

/** Makes text safe for where it will stand. */
export type Escape = (text: string) => string;

/**
 * Gives the pieces that a query joins with `&`, and a cookie header with `; `. Elsewhere there is one piece. There
 * are none for no value, an empty list or an empty object.
 */
export type Writer = (name: string, value: unknown, encode: Escape, explode?: boolean) => string[];

/** Also `style: cookie`, which differs only in its escape. */
export const form: Writer = (name, value, encode, explode) => {
  const pair = (key: string, text: string): string => `${encode(key)}=${text}`;
  if (!explode || !isComposite(value)) return simple(name, value, encode).map((text) => pair(name, text));
  return Array.isArray(value)
    ? value.map((item) => pair(name, encode(textOf(item))))
    : fieldsOf(value).flatMap(([key, field]) => form(key, [field].flat(), encode, true));
};

export const simple: Writer = (name, value, encode, explode) => {
  const spreads = explode && isComposite(value) && !Array.isArray(value);
  const texts = spreads ? form(name, value, encode, true) : textsOf(value).map(encode);
  return texts.length > 0 ? [texts.join()] : [];
};

/** The specification stops at one level. Below it, this writes `a[b][c]`, `a[tags][]` and `a[list][0][x]`. */
export const deepObject: Writer = (name, value, encode) =>
  isComposite(value)
    ? fieldsOf(value).flatMap(([key, field]) =>
        deepObject(`${name}[${Array.isArray(value) && !value.some(isComposite) ? "" : key}]`, field, encode),
      )
    : form(name, value, encode);

/** A scalar's text, a list's items, or an object's names and values in turn. */
export function textsOf(value: unknown): string[] {
  if (!isComposite(value)) return isAbsent(value) ? [] : [textOf(value)];
  return (Array.isArray(value) ? value : fieldsOf(value).flat()).map(textOf);
}

export function isComposite(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null;
}

function fieldsOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, field]) => !isAbsent(field));
}

/** What is nested deeper than its style can say travels as JSON. A null keeps its place in a list, as empty text. */
function textOf(value: unknown): string {
  return isComposite(value) ? JSON.stringify(value) : String(value instanceof Date ? value.toJSON() : (value ?? ""));
}
