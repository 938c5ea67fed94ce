import { readByBranch } from "../../data/branch.js";
import { isNullable, soleBranch } from "../../data/branches.js";
import { STEPS, spendWork } from "../../data/budget.js";
import { DecodeError, within } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { checkDepth } from "../../data/limits.js";
import { type Fields, setField } from "../../data/record.js";
import { anyShape, itemShape, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import { allows, asObject, kindOf, namedBy, scalarOf } from "./choose.js";
import { isRepeated, isTextShape, itemShapes, layoutOf, type Slot, slotIn } from "./layout.js";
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
    if (kind === "array") return this.#items(element, itemNodes(nodes, shape), shape, depth);
    const text = textContent(nodes);
    if (mark === undefined || (shape.type !== "union" && shape.type !== "any")) return scalarOf(text, shape);
    if (mark === "number" || mark === "boolean") return scalarOf(text, mark === "number" ? NUMBER : { type: mark });
    return text;
  }

  #node(node: XmlNode, shape: Shape, depth: number): unknown {
    return node.kind === "element" ? this.element(node, shape, depth) : scalarOf(node.text, shape);
  }

  /** `source` stands for the list, whose `nodes` are gathered afresh for each reading. */
  #items(source: XmlNode, nodes: XmlNode[], declared: Shape, depth: number): unknown[] {
    checkDepth(depth, this.#limits);
    const read = (shape: Shape): unknown[] => {
      spendWork(STEPS.copy * (1 + nodes.length));
      return nodes.map((node, index) =>
        within(index, () => this.#node(node, shape.type === "array" ? itemShape(shape, index) : anyShape, depth + 1)),
      );
    };
    return readByBranch(declared, source, () => nodes, read);
  }

  #object(parent: Element, nodes: XmlNode[], declared: Shape, depth: number): Fields {
    checkDepth(depth, this.#limits);
    const read = (shape: Shape): Fields => this.#fields(parent, nodes, asObject(shape), depth);
    return readByBranch(declared, nodes, () => outlineOf(parent, nodes, declared), read);
  }

  #fields(parent: Element, nodes: XmlNode[], shape: ObjectShape, depth: number): Fields {
    const { slots } = layoutOf(shape);
    const fields: Fields = {};
    for (const [name, group] of groupByProperty(parent, nodes, shape)) {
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
    return this.#items(first, nodes, shape, depth);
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

function groupByProperty(parent: Element, nodes: XmlNode[], shape: Shape): Map<string, XmlNode[]> {
  spendWork(STEPS.table + STEPS.copy * nodes.length);
  const hasText = nodes.some((node) => isText(node) && !isSpacing(node));
  const groups = new Map<string, XmlNode[]>();
  for (const node of nodes) {
    if (isText(node) && !hasText) continue;
    const name = slotIn(shape, node, parent)?.property ?? undeclaredName(node, parent);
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

/** The properties that have nodes, with their text where they have any. */
function outlineOf(parent: Element, nodes: XmlNode[], shape: Shape): Fields {
  const outline: Fields = {};
  for (const [name, group] of groupByProperty(parent, nodes, shape)) {
    const [first] = group as [XmlNode];
    if (first.kind !== "element") setField(outline, name, first.kind === "attribute" ? first.text : textContent(group));
    else setField(outline, name, first.mark === "null" ? null : textContent(first.nodes));
  }
  return outline;
}
