import { type Element, type Mark, type Name, qualifiedName, SCHEMA_INSTANCE, type XmlNode } from "./nodes.js";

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

export function printXml(root: Element): string {
  const printer = new Printer();
  return `<?xml version="1.0" encoding="UTF-8"?>\n${printer.element(root, new Map(), true)}\n`;
}

class Printer {
  /** The prefixes of the marks so far, which are declared once, on the root. */
  readonly #shared = new Map<string, string | undefined>();

  element(element: Element, outer: Scope, isRoot = false): string {
    const { nodes } = element;
    const declared = declarationsOf(element, nodes, outer);
    const scope = declared.size === 0 ? outer : new Map([...outer, ...declared]);
    let attributes = element.mark ? this.#mark(element.mark) : "";
    const pieces: string[] = [];
    for (const node of nodes) {
      if (node.kind === "attribute") attributes += attribute(qualifiedName(node), node.text);
      else pieces.push(this.#content(node, scope));
    }
    const content = pieces.join("");
    if (isRoot) for (const [prefix, namespace = ""] of this.#shared) declared.set(prefix, namespace);
    const name = qualifiedName(element);
    let start = name;
    for (const [prefix, namespace] of declared) start += attribute(prefix ? `xmlns:${prefix}` : "xmlns", namespace);
    return content === "" ? `<${start}${attributes}/>` : `<${start}${attributes}>${content}</${name}>`;
  }

  #content(node: XmlNode, scope: Scope): string {
    if (node.kind === "element") return this.element(node, scope);
    return node.kind === "cdata" ? cdata(node.text) : escapeText(node.text, /[&<>\r]/g);
  }

  #mark(mark: Mark): string {
    this.#shared.set(XSI.prefix, XSI.namespace);
    if (mark === "null") return attribute("xsi:nil", "true");
    this.#shared.set(TYPES[mark].prefix ?? "", TYPES[mark].namespace);
    return attribute("xsi:type", qualifiedName(TYPES[mark]));
  }
}

/** An element that names no namespace stays in that of its parent. */
function declarationsOf(element: Name, nodes: XmlNode[], outer: Scope): Map<string, string> {
  const declared = new Map<string, string>();
  for (const { prefix = "", namespace } of [element, ...nodes.filter((node) => node.kind === "attribute")]) {
    if (namespace !== undefined && outer.get(prefix) !== namespace) declared.set(prefix, namespace);
  }
  // Some documents describe the default namespace as an attribute.
  if (nodes.some((node) => node.kind === "attribute" && qualifiedName(node) === "xmlns")) declared.delete("");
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
