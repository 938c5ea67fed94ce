// The parameter styles that few documents use.
import { type Escape, form, isComposite, joined, membersOf, simple, type Writer } from "./write.js";

export const label: Writer = (name, value, encode, explode) => {
  if (!explode || !isComposite(value)) return simple(name, value, encode).map((text) => `.${text}`);
  // Percent-encoding leaves dots alone, and here they separate the members.
  const encodeDots: Escape = (text) => encode(text).replaceAll(".", "%2E");
  const members = Array.isArray(value) ? membersOf(value).map(encodeDots) : form(name, value, encodeDots, true);
  return prefixed(".", joined(name, members, "."));
};

export const matrix: Writer = (name, value, encode, explode) => {
  const pairs = form(name, value, encode, explode).map((pair) => pair.replace(/=$/, ""));
  return prefixed(";", pairs);
};

export const spaceDelimited: Writer = /* @__PURE__ */ delimitedBy(" ");
export const pipeDelimited: Writer = /* @__PURE__ */ delimitedBy("|");
export const tabDelimited: Writer = /* @__PURE__ */ delimitedBy("\t");

function prefixed(prefix: string, texts: string[]): string[] {
  return texts.length > 0 ? [prefix + texts.join(prefix)] : [];
}

function delimitedBy(delimiter: string): Writer {
  return (name, value, encode, explode) => {
    if (explode || !isComposite(value)) return form(name, value, encode, explode);
    // The delimiter is itself percent-encoded, so the members are joined first.
    return form(name, joined(name, membersOf(value), delimiter)[0], encode);
  };
}
