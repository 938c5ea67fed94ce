// The tree between XML text and values. Attributes are nodes like the others, since any node can hold a property.

export interface Name {
  readonly local: string;
  readonly prefix?: string | undefined;
  readonly namespace?: string | undefined;
}

export interface Element extends Name {
  readonly kind: "element";
  nodes: XmlNode[];
  /** From `xsi:nil` or `xsi:type`. It settles the type only where the shape allows several. */
  mark?: Mark | undefined;
}

export interface Attribute extends Name {
  readonly kind: "attribute";
  readonly text: string;
}

export interface Text {
  readonly kind: "text" | "cdata";
  readonly text: string;
}

export type XmlNode = Element | Attribute | Text;

/** An element on its way out. Those inside it are made as they are printed, so that few are in memory together. */
export interface OutgoingElement extends Omit<Element, "nodes"> {
  nodes: OutgoingNode[];
}

export type OutgoingNode = OutgoingElement | Attribute | Text | DeferredElements;

export interface DeferredElements {
  readonly kind: "deferred";
  readonly count: number;
  at(index: number): OutgoingElement;
}

export type Mark = "null" | "string" | "number" | "boolean" | "array" | "object";

export const SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance";

export function isText(node: XmlNode): node is Text {
  return node.kind === "text" || node.kind === "cdata";
}

/** Text that may be there only to indent the elements around it. */
export function isSpacing(node: XmlNode): boolean {
  return node.kind === "text" && !/[^ \t\r\n]/.test(node.text);
}

/** The indentation around CDATA sections is no part of their text. */
export function textContent(nodes: readonly XmlNode[]): string {
  const texts = nodes.filter(isText);
  const isCdata = texts.length > 1 && texts.every((node) => node.kind === "cdata" || isSpacing(node));
  const first = isCdata ? texts.findIndex(({ kind }) => kind === "cdata") : -1;
  const kept = first === -1 ? texts : texts.slice(first, texts.findLastIndex(({ kind }) => kind === "cdata") + 1);
  return kept.reduce((text, node) => text + node.text, "");
}

export function qualifiedName({ prefix, local }: Name): string {
  return prefix ? `${prefix}:${local}` : local;
}

// https://www.w3.org/TR/xml/#NT-NameStartChar, without the colon and what lies past U+FFFF.
const NAME_START =
  "A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd";
const UNFIT = new RegExp(`^[^${NAME_START}]|[^${NAME_START}\\d.\\xb7-]|_(?=x(?:[\\dA-F]{4})?(?![a-zA-Z\\d]))`, "g");
const EMPTY_NAME = "_x_";

/** Makes any text a name in the way of SQL/XML and .NET: `first name` is `first_x0020_name`. */
export function escapeName(text: string): string {
  return text.replace(UNFIT, escapeCharacter) || EMPTY_NAME;
}

export function escapeCharacter(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
}

export function unescapeName(name: string): string {
  if (name === EMPTY_NAME) return "";
  return name.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
