import type { Payload, ReadOnlyTree, RequestContent } from "./operation.js";

export function writeJson(value: unknown, contentType: string): Payload {
  refuseForms(value, contentType);
  return { body: JSON.stringify(value), contentType };
}

/** Where a tree can say what to leave out, this saves the 3 kB, gzipped, that a shape and `outgoing` would add. */
export function writeJsonWithoutReadOnly(
  value: unknown,
  contentType: string,
  { readOnly = {} }: RequestContent,
): Payload {
  refuseForms(value, contentType);
  return writeJson(without(value, readOnly), contentType);
}

function without(given: unknown, tree: ReadOnlyTree): unknown {
  const value = Object(given).toJSON?.() ?? given;
  if (Array.isArray(value)) return value.map((item) => without(item, tree));
  if (typeof value !== "object" || !value) return value;
  const copy = { ...value };
  for (const [name, inner] of Object.entries(tree))
    if (Object.hasOwn(copy, name)) copy[name] = inner === true ? undefined : without(copy[name], inner);
  return copy;
}

/** These keep their fields in no property, so a format would write them as an empty object. */
export function isWebForm(value: unknown): value is FormData | URLSearchParams {
  return value instanceof FormData || value instanceof URLSearchParams;
}

export function refuseForms(value: unknown, contentType: string): void {
  if (isWebForm(value)) throw new TypeError(`A form cannot be sent as ${contentType}: give a plain object`);
}
