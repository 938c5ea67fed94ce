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
  const pair = (key: string, text: string): string =>
    encode(key).includes("=") ? refuse(name, `the key "${key}"`) : `${encode(key)}=${text}`;
  if (!explode || !isComposite(value)) return simple(name, value, encode).map((text) => pair(name, text));
  return Array.isArray(value)
    ? value.map((item) => pair(name, encode(memberText(item))))
    : fieldsOf(value).flatMap(([key, field]) => form(key, [field].flat(), encode, true));
};

export const simple: Writer = (name, value, encode, explode) => {
  const spreads = explode && isComposite(value) && !Array.isArray(value);
  const texts = spreads ? form(name, value, encode, true) : membersOf(value).map(encode);
  return isComposite(value) ? joined(name, texts, ",") : texts;
};

/** The specification stops at one level. Below it, this writes `a[b][c]`, `a[tags][]` and `a[list][0][x]`. */
export const deepObject: Writer = (name, value, encode) => {
  if (!isComposite(value)) return form(name, value, encode);
  if (!Array.isArray(value))
    return fieldsOf(value).flatMap(([key, field]) =>
      /^$|\]\[/.test(key) ? refuse(name, `the key "${key}"`) : deepObject(`${name}[${key}]`, field, encode),
    );
  const isFlat = !value.some(isComposite);
  return value.flatMap((item, index) => {
    const pairs = deepObject(`${name}[${isFlat ? "" : index}]`, item ?? "", encode);
    return pairs.length > 0 ? pairs : refuse(name, "an empty item");
  });
};

/** The members of a list or an object as one text, or as none if there are none. What would not read back is refused. */
export function joined(name: string, members: string[], delimiter: string): string[] {
  if (members.length === 0) return [];
  if (members.some((text) => text.includes(delimiter)))
    throw new TypeError(`An item of ${name} holds its delimiter, ${JSON.stringify(delimiter)}`);
  return [members.join(delimiter) || refuse(name, "a list of one empty item")];
}

function refuse(name: string, what: string): never {
  throw new TypeError(`The style of ${name} cannot write ${what}`);
}

/** A scalar's text, a list's items, or an object's names and values in turn. */
export function membersOf(value: unknown): string[] {
  if (!isComposite(value)) return isAbsent(value) ? [] : [memberText(value)];
  return (Array.isArray(value) ? value : fieldsOf(value).flat()).map(memberText);
}

export function emptyListAsText(value: unknown): unknown {
  return Array.isArray(value) && value.length === 0 ? "" : value;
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
function memberText(value: unknown): string {
  return isComposite(value) ? JSON.stringify(value) : String(value instanceof Date ? value.toJSON() : (value ?? ""));
}
