import { SaxesParser, type SaxesTagPlain } from "saxes";
import { spendValues, WEIGHT } from "../../data/budget.js";
import { decodeText, unmarkedUtf16 } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { checkDepth } from "../../data/limits.js";
import { type Element, isSpacing, type Mark, type Name, SCHEMA_INSTANCE, type XmlNode } from "./nodes.js";

export function parseXml(bytes: Uint8Array, charset: string | undefined, limits: Limits): Element {
  const text = decodeText(bytes, unmarkedUtf16(bytes) ?? charset ?? declaredEncoding(bytes)).trimStart();
  if (text === "") throw new DecodeError("is empty, which is not XML");
  const document: Element = { kind: "element", local: "", nodes: [] };
  const open = [document];
  const namespaces = new Namespaces();
  const add = (node: XmlNode): void => {
    spendValues(node.kind === "element" ? 2 * WEIGHT.collection : WEIGHT.collection);
    open.at(-1)?.nodes.push(node);
  };

  const parser = new SaxesParser();
  parser.on("error", ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200);
    throw new DecodeError(`is not valid XML: ${cause} (line ${parser.line}, column ${parser.column})`);
  });
  parser.on("doctype", (doctype) => {
    if (doctype.includes("<!ENTITY")) throw new DecodeError("defines an entity, which is not allowed");
  });
  parser.on("attribute", () => spendValues(WEIGHT.collection));
  parser.on("opentag", (tag) => {
    // The innermost element may hold a scalar, which is no level of nesting.
    checkDepth(open.length - 1, limits);
    namespaces.enter(tag);
    const element = elementOf(tag, namespaces);
    add(element);
    open.push(element);
  });
  parser.on("closetag", (tag) => {
    namespaces.leave(tag);
    const element = open.pop() as Element;
    // An array that grew by `push` keeps room for 17 nodes, and most elements have one.
    element.nodes = element.nodes.slice();
  });
  parser.on("text", (text) => add({ kind: "text", text }));
  parser.on("cdata", (text) => add({ kind: "cdata", text }));
  parser.write(text).close();
  return document.nodes.find((node) => !isSpacing(node)) as Element;
}

/** A declaration that can be read as ASCII is wrong where it says UTF-16, as .NET often makes it. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const opening = String.fromCharCode(...bytes.subarray(0, 200));
  const label = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']/.exec(opening)?.[1];
  return label && !/^utf-?16/i.test(label) ? label : undefined;
}

/** Not left to saxes, which refuses a prefix with no namespace although documents do describe those. */
class Namespaces {
  /** For each attribute that declares one, its values from the outermost to the innermost. */
  readonly #declared = new Map<string, string[]>();

  enter({ attributes }: SaxesTagPlain): void {
    for (const name in attributes) {
      const value = attributes[name] as string;
      if (name.startsWith("xmlns") && !this.#declared.get(name)?.push(value)) this.#declared.set(name, [value]);
    }
  }

  leave({ attributes }: SaxesTagPlain): void {
    for (const name in attributes) this.#declared.get(name)?.pop();
  }

  resolve(qualified: string, isElement: boolean): Name {
    const colon = qualified.indexOf(":");
    const prefix = colon === -1 ? undefined : qualified.slice(0, colon);
    const declaration = prefix === undefined ? isElement && "xmlns" : `xmlns:${prefix}`;
    const namespace = (declaration && this.#declared.get(declaration)?.at(-1)) || undefined;
    return { local: qualified.slice(colon + 1), prefix, namespace };
  }
}

function elementOf({ name, attributes }: SaxesTagPlain, namespaces: Namespaces): Element {
  const { local, prefix, namespace } = namespaces.resolve(name, true);
  const element: Element = { kind: "element", local, prefix, namespace, nodes: [], mark: undefined };
  for (const qualified in attributes) {
    if (qualified.startsWith("xmlns:")) continue;
    const text = attributes[qualified] as string;
    const { local, prefix, namespace } = namespaces.resolve(qualified, false);
    const isAboutSchema = namespace === SCHEMA_INSTANCE || (namespace === undefined && prefix === "xsi");
    if (!isAboutSchema) element.nodes.push({ kind: "attribute", local, prefix, namespace, text });
    else if (local === "nil" && /^\s*(?:true|1)\s*$/.test(text)) element.mark = "null";
    else if (local === "type") element.mark ??= markOf(text.slice(text.indexOf(":") + 1).trim());
  }
  return element;
}

function markOf(type: string): Mark | undefined {
  if (type === "string" || type === "boolean") return type;
  if (/^(?:\w*integer|(?:unsigned)?(?:int|long|short|byte)|decimal|double|float)$/i.test(type)) return "number";
  if (type === "Array") return "array";
  return type === "Struct" ? "object" : undefined;
}
