import { isNullable, soleBranch } from "../../data/branches.js";
import { DecodeError, within } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { checkDepth } from "../../data/limits.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, setField } from "../../data/record.js";
import { anyShape, branchesOf, itemShape, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import { allows, kindOf, namedBy, objectShapeOf, scalarOf } from "./choose.js";
import { isRepeated, isTextShape, itemShapes, layoutOf, type Slot } from "./layout.js";
import { type Element, isSpacing, isText, qualifiedName, textContent, unescapeName, type XmlNode } from "./nodes.js";

/** Text that no property stands for is kept under this name, for a validator to allow or refuse. */
const STRAY_TEXT = "#text";
const NUMBER: Shape = { type: "union", of: [{ type: "integer" }, { type: "number" }] };

export function readDocument(root: Element, shape: Shape, limits: Limits): unknown {
  return new Reader(limits).element(root, shape, 1);
}

/** `depth` is the level of nesting at which a list or object read from the nodes would be. */
class Reader {
  readonly #limits: Limits;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  element(element: Element, declared: Shape, depth: number): unknown {
    const { mark, nodes } = element;
    if (mark === "null") return null;
    const shape = namedBy(element, declared);
    const kind = (mark === "array" || mark === "object") && allows(shape, mark) ? mark : kindOf(element, shape);
    if (kind === "object") return this.#object(element, nodes, shape, depth);
    if (kind === "array") return this.#items(itemNodes(nodes, shape), shape, depth);
    const text = textContent(nodes);
    if (mark === undefined || (shape.type !== "union" && shape.type !== "any")) return scalarOf(text, shape);
    if (mark === "number" || mark === "boolean") return scalarOf(text, mark === "number" ? NUMBER : { type: mark });
    return text;
  }

  #node(node: XmlNode, shape: Shape, depth: number): unknown {
    return node.kind === "element" ? this.element(node, shape, depth) : scalarOf(node.text, shape);
  }

  #items(nodes: XmlNode[], declared: Shape, depth: number): unknown[] {
    checkDepth(depth, this.#limits);
    const shape = narrow(declared, nodes);
    return nodes.map((node, index) =>
      within(index, () => this.#node(node, shape.type === "array" ? itemShape(shape, index) : anyShape, depth + 1)),
    );
  }

  #object(parent: Element, nodes: XmlNode[], declared: Shape, depth: number): Fields {
    checkDepth(depth, this.#limits);
    const shape = objectShapeOf(declared, () => glanceAt(parent, nodes, declared));
    const { slots } = layoutOf(shape);
    const fields: Fields = {};
    for (const [name, group] of groupByProperty(parent, nodes, [shape])) {
      const slot = slots.get(name) ?? undeclaredSlot(name, shape);
      const value = within(name, () => this.#field(parent, group, slot, depth + 1));
      setField(fields, name, value);
    }
    for (const name of shape.required ?? []) {
      const slot = Object.hasOwn(fields, name) ? undefined : slots.get(name);
      const value = slot && this.#unwritten(parent, slot, depth + 1);
      if (value !== undefined) setField(fields, name, value);
    }
    return fields;
  }

  #field(parent: Element, nodes: XmlNode[], { place, shape }: Pick<Slot, "place" | "shape">, depth: number): unknown {
    const [first] = nodes as [XmlNode];
    if (place === "inline") return this.#object(parent, nodes, shape, depth);
    if (nodes.every(isText)) return scalarOf(textContent(nodes), shape);
    if (nodes.length === 1 && (place !== "repeated" || standsForList(first, shape)))
      return this.#node(first, shape, depth);
    if (!allows(shape, "array")) throw new DecodeError("is given more than once");
    return this.#items(nodes, shape, depth);
  }

  /** The value of a required property that has no node, where that is how some value is written. */
  #unwritten(parent: Element, { place, shape }: Slot, depth: number): unknown {
    if (place === "repeated") return [];
    if (place === "element") return undefined;
    if (isNullable(shape)) return null;
    if (place === "inline") return this.#object(parent, [], shape, depth);
    return place !== "attribute" && shape.type === "string" ? "" : undefined;
  }
}

function undeclaredSlot(name: string, shape: ObjectShape): Pick<Slot, "place" | "shape"> {
  const fieldShape = propertyShape(shape, name) ?? anyShape;
  return { place: isRepeated(fieldShape) ? "repeated" : "element", shape: fieldShape };
}

/** Where a list has no element of its own, a lone marked one is the list itself and not its item. */
function standsForList(node: XmlNode, shape: Shape): boolean {
  return node.kind === "element" && (node.mark === "array" || (node.mark === "null" && isNullable(shape)));
}

/** The elements inside a list, and its text too where the list is of mixed content. */
function itemNodes(nodes: XmlNode[], shape: Shape): XmlNode[] {
  const list = soleBranch(shape);
  const isMixed = list?.type === "array" && itemShapes(list).some(isTextShape);
  const items: XmlNode[] = [];
  for (const node of nodes) {
    const last = items.at(-1);
    if (node.kind === "attribute" || (!isMixed && isSpacing(node))) continue;
    if (isText(node) && !isMixed) throw new DecodeError("must hold an element for each item, not text");
    if (isText(node) && last && isText(last))
      items[items.length - 1] = { kind: node.kind, text: last.text + node.text };
    else items.push(node);
  }
  return items.filter((node) => !isSpacing(node));
}

function groupByProperty(parent: Element, nodes: XmlNode[], shapes: ObjectShape[]): Map<string, XmlNode[]> {
  const layouts = shapes.map(layoutOf);
  const hasText = nodes.some((node) => isText(node) && !isSpacing(node));
  const groups = new Map<string, XmlNode[]>();
  for (const node of nodes) {
    if (isText(node) && !hasText) continue;
    let slot: Slot | undefined;
    for (const layout of layouts) slot ??= layout.find(node, parent);
    const name = slot?.property ?? undeclaredName(node, parent);
    if (name !== undefined && !groups.get(name)?.push(node)) groups.set(name, [node]);
  }
  return groups;
}

/** None for the attributes that are about XML itself. A name from another namespace keeps its prefix. */
function undeclaredName(node: XmlNode, parent: Element): string | undefined {
  if (isText(node)) return STRAY_TEXT;
  if (node.kind === "attribute" && (node.prefix === "xml" || node.local === "xmlns")) return undefined;
  return unescapeName(node.prefix === parent.prefix ? node.local : qualifiedName(node));
}

function glanceAt(parent: Element, nodes: XmlNode[], shape: Shape): Fields {
  const branches = branchesOf(shape).filter((branch) => branch.type === "object");
  const glance: Fields = {};
  for (const [name, group] of groupByProperty(parent, nodes, branches)) {
    const [first] = group as [XmlNode];
    if (first.kind !== "element") setField(glance, name, first.kind === "attribute" ? first.text : textContent(group));
    else setField(glance, name, first.mark === "null" ? null : textContent(first.nodes));
  }
  return glance;
}
