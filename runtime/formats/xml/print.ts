import { TextOutput } from "../support/text-output.js";
import {
  type Attribute,
  type Mark,
  type Name,
  type OutgoingElement,
  type OutgoingNode,
  qualifiedName,
  SCHEMA_INSTANCE,
} from "./nodes.js";

/** The namespace of each prefix, with the default one under the empty prefix. */
type Scope = ReadonlyMap<string, string>;

const XS = { prefix: "xs", namespace: "http://www.w3.org/2001/XMLSchema" };
// XML Schema has no names for a list and an object, and SOAP's encoding does.
const SOAP = { prefix: "enc", namespace: "http://schemas.xmlsoap.org/soap/encoding/" };
const TYPES: Record<Exclude<Mark, "null">, Name> = {
  string: { ...XS, local: "string" },
  number: { ...XS, local: "double" },
  boolean: { ...XS, local: "boolean" },
  array: { ...SOAP, local: "Array" },
  object: { ...SOAP, local: "Struct" },
};
const XSI = { prefix: "xsi", namespace: SCHEMA_INSTANCE };

export function printXml(root: OutgoingElement): string | Uint8Array {
  return new Printer().document(root);
}

class Printer {
  readonly #out = new TextOutput();
  /** The prefixes of the marks so far, which are declared once, on the root. */
  readonly #shared = new Map<string, string | undefined>();

  document(root: OutgoingElement): string | Uint8Array {
    const declared = declarationsOf(root, new Map());
    const rest = this.#restOfStartTag(root);
    this.#content(root, new Map(declared));
    for (const [prefix, namespace = ""] of this.#shared) declared.set(prefix, namespace);
    this.#out.prepend(`<?xml version="1.0" encoding="UTF-8"?>\n${openTag(root, declared)}${rest}`);
    this.#out.write("\n");
    return this.#out.finish();
  }

  #element(element: OutgoingElement, outer: Scope): void {
    const declared = declarationsOf(element, outer);
    this.#out.write(openTag(element, declared) + this.#restOfStartTag(element));
    this.#content(element, declared.size === 0 ? outer : new Map([...outer, ...declared]));
  }

  #restOfStartTag({ mark, nodes }: OutgoingElement): string {
    let text = mark ? this.#mark(mark) : "";
    for (const node of nodes) if (node.kind === "attribute") text += attribute(qualifiedName(node), node.text);
    return text + (nodes.some(isContent) ? ">" : "/>");
  }

  /** With the end tag, where there is any content. */
  #content(element: OutgoingElement, scope: Scope): void {
    if (!element.nodes.some(isContent)) return;
    for (const node of element.nodes) {
      if (node.kind === "element") this.#element(node, scope);
      else if (node.kind === "text") this.#out.write(escapeText(node.text, /[&<>\r]/g));
      else if (node.kind === "cdata") this.#out.write(cdata(node.text));
      else if (node.kind === "deferred")
        for (let index = 0; index < node.count; index++) this.#element(node.at(index), scope);
    }
    this.#out.write(`</${qualifiedName(element)}>`);
  }

  #mark(mark: Mark): string {
    this.#shared.set(XSI.prefix, XSI.namespace);
    if (mark === "null") return attribute("xsi:nil", "true");
    this.#shared.set(TYPES[mark].prefix ?? "", TYPES[mark].namespace);
    return attribute("xsi:type", qualifiedName(TYPES[mark]));
  }
}

function isContent(node: OutgoingNode): boolean {
  return node.kind === "text" ? node.text !== "" : node.kind !== "attribute";
}

function openTag(element: Name, declared: Scope): string {
  let text = `<${qualifiedName(element)}`;
  for (const [prefix, namespace] of declared) text += attribute(prefix ? `xmlns:${prefix}` : "xmlns", namespace);
  return text;
}

/** An element that names no namespace stays in that of its parent. */
function declarationsOf(element: OutgoingElement, outer: Scope): Map<string, string> {
  const attributes = element.nodes.filter((node): node is Attribute => node.kind === "attribute");
  const declared = new Map<string, string>();
  for (const { prefix = "", namespace } of [element, ...attributes]) {
    if (namespace !== undefined && outer.get(prefix) !== namespace) declared.set(prefix, namespace);
  }
  // Some documents describe the default namespace as an attribute.
  if (attributes.some((node) => qualifiedName(node) === "xmlns")) declared.delete("");
  return declared;
}

function attribute(name: string, text: string): string {
  return ` ${name}="${escapeText(text, /[&<>"\t\n\r]/g)}"`;
}

/** A reader would end the section at `]]>`, and turn a carriage return into a line feed. */
function cdata(text: string): string {
  return `<![CDATA[${checked(text).replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", "]]>&#13;<![CDATA[")}]]>`;
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escapeText(text: string, special: RegExp): string {
  return checked(text).replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function checked(text: string): string {
  const code = /[^\t\n\r -\ufffd]/.exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return text;
  throw new TypeError(`XML cannot carry the character U+${code.toString(16).toUpperCase().padStart(4, "0")}`);
}
