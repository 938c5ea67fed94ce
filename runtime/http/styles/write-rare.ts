// The parameter styles that few documents use.
import { type Escape, form, isComposite, simple, textsOf, type Writer } from "./write.js";

export const label: Writer = (name, value, encode, explode) => {
  if (!explode || !isComposite(value)) return simple(name, value, encode).map((text) => `.${text}`);
  // Percent-encoding leaves dots alone, and here they part the members.
  const encodeDots: Escape = (text) => encode(text).replaceAll(".", "%2E");
  return prefixed(".", Array.isArray(value) ? textsOf(value).map(encodeDots) : form(name, value, encodeDots, true));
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
    const texts = textsOf(value);
    // The delimiter is itself percent-encoded, so nothing could tell it from one inside an item.
    if (texts.some((text) => text.includes(delimiter))) {
      throw new TypeError(`An item of ${name} holds its delimiter, ${JSON.stringify(delimiter)}`);
    }
    return texts.length > 0 ? form(name, texts.join(delimiter), encode) : [];
  };
}
