import { toBase64 } from "../../data/base64.js";
import { isNullable, soleBranch } from "../../data/branches.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, isRecord, setField } from "../../data/record.js";
import { type ArrayShape, anyShape, branchesOf, itemShape, propertyShape, type Shape } from "../../data/shape.js";
import { refuseFile } from "../support/files.js";
import { kindOf, namedBy, objectShapeOf, scalarOf } from "./choose.js";
import { elementName, hintsOf, isRepeated, isTextShape, type Layout, layoutOf, type Slot } from "./layout.js";
import {
  type Element,
  escapeCharacter,
  escapeName,
  isSpacing,
  type Mark,
  type Name,
  type Text,
  unescapeName,
  type XmlNode,
} from "./nodes.js";

export function writeDocument(value: unknown, shape: Shape): Element {
  const branch = narrow(shape, value);
  return elementOf(value, shape, elementName(shape, branch, shape.name ?? branch.name ?? "root"), true);
}

function elementOf(value: unknown, declared: Shape, name: Name, isRoot = false): Element {
  if (declared.type === "object" && isRecord(value)) return new RecordElement(name, value, declared);
  const { local, prefix, namespace } = name;
  const element: Element = {
    kind: "element",
    local,
    prefix,
    namespace,
    nodes: [],
    mark: value === null ? "null" : undefined,
  };
  if (value === null) return element;
  const shape = namedBy(name, declared);
  if (Array.isArray(value)) element.nodes = itemsOf(value, shape, isRoot ? undefined : unescapeName(name.local));
  else if (isRecord(value)) element.nodes = fieldsOf(value, shape, element);
  else element.nodes = [{ kind: "text", text: scalarText(value) }];
  // With a single type there is nothing to settle, even for a value of another type.
  if (shape.type === "union" || shape.type === "any") element.mark = markFor(value, element, shape);
  return element;
}

/** Makes its nodes only when they are printed, so that those of a long list are never all in memory together. */
class RecordElement implements Element {
  readonly kind = "element";
  readonly local: string;
  readonly prefix: string | undefined;
  readonly namespace: string | undefined;
  readonly #record: Fields;
  readonly #shape: Shape;

  constructor({ local, prefix, namespace }: Name, record: Fields, shape: Shape) {
    this.local = local;
    this.prefix = prefix;
    this.namespace = namespace;
    this.#record = record;
    this.#shape = shape;
  }

  get nodes(): XmlNode[] {
    return fieldsOf(this.#record, this.#shape, this);
  }
}

/** None where the element reads back as `value` without one. */
function markFor(value: unknown, element: Element, shape: Shape): Mark | undefined {
  const kind = Array.isArray(value) ? "array" : isRecord(value) ? "object" : "scalar";
  if (kind !== "scalar") return kindOf(element, shape) === kind ? undefined : kind;
  const type = scalarType(value);
  return scalarType(scalarOf(scalarText(value), shape)) === type ? undefined : type;
}

function scalarType(value: unknown): Mark {
  if (typeof value === "number" || typeof value === "bigint") return "number";
  return typeof value === "boolean" ? "boolean" : value === null ? "null" : "string";
}

function scalarText(value: unknown): string {
  refuseFile(value, "XML");
  if (value instanceof Uint8Array) return toBase64(value);
  if (typeof value === "object") throw new TypeError("XML cannot carry a list or an object in an attribute or as text");
  return String(value);
}

/** Blank text goes in a CDATA section, where no reader takes it for indentation. */
function textNode(value: unknown, kind: Text["kind"]): Text {
  const text = scalarText(value);
  return { kind: isSpacing({ kind: "text", text }) ? "cdata" : kind, text };
}

/** Items with no name of their own take that of their list. Those of the root, which has none, go by their schema's. */
function itemsOf(items: unknown[], declared: Shape, listName: string | undefined): XmlNode[] {
  const list = narrow(declared, items);
  return items.map((item, index) => {
    const shape = list.type === "array" ? itemShape(list, index) : anyShape;
    if (isTextShape(shape) && item !== null) return textNode(item, hintsOf(shape).nodeType as Text["kind"]);
    const branch = narrow(shape, item);
    const fallback = (list.type === "array" ? listName : undefined) ?? shape.name ?? branch.name ?? "item";
    return elementOf(item, shape, elementName(shape, branch, fallback));
  });
}

function fieldsOf(record: Fields, declared: Shape, parent: Name): XmlNode[] {
  const shape = objectShapeOf(declared, () => glanceAt(record, declared));
  const layout = layoutOf(shape);
  const nodes: XmlNode[] = [];
  for (const name of Object.keys(record)) {
    const slot = layout.slots.get(name);
    const own = slot
      ? nodesOf(record[name], slot, parent)
      : undeclaredNodes(record[name], freeName(name, layout, parent), propertyShape(shape, name) ?? anyShape);
    for (const node of own) nodes.push(node);
  }
  return nodes;
}

function nodesOf(value: unknown, slot: Slot, parent: Name): XmlNode[] {
  const { place, shape, names } = slot;
  if (place === "repeated" && Array.isArray(value) && !isMistakable(value, shape)) {
    const list = narrow(shape, value) as ArrayShape;
    return value.map((item, index) =>
      elementOf(item, itemShape(list, index), nameIn(slot, itemShape(list, index), item)),
    );
  }
  if (place === "repeated") return [markedList(value, shape, names[0] as Name)];
  if (place === "element") return [elementOf(value, shape, nameIn(slot, shape, value))];
  if (value === null) return [];
  if (place === "attribute") return [{ kind: "attribute", ...(names[0] as Name), text: scalarText(value) }];
  if (place !== "inline") return [textNode(value, place)];
  if (isRecord(value)) return fieldsOf(value, shape, parent);
  return [elementOf(value, anyShape, { local: escapeName(slot.property) })];
}

function nameIn({ names, property }: Slot, shape: Shape, value: unknown): Name {
  return names.length === 1 ? (names[0] as Name) : elementName(shape, narrow(shape, value), property);
}

function undeclaredNodes(value: unknown, name: Name, shape: Shape): XmlNode[] {
  if (!isRepeated(shape)) return [elementOf(value, shape, name)];
  // The name of an undeclared property is data, which an empty list must not take with it.
  if (Array.isArray(value) && value.length === 0) return [markedList(value, shape, name)];
  return nodesOf(value, { property: "", place: "repeated", shape, names: [name] }, name);
}

/** The lone item would be taken for the list itself. */
function isMistakable(items: unknown[], shape: Shape): boolean {
  if (items.length !== 1) return false;
  if (items[0] === null) return isNullable(shape);
  return Array.isArray(items[0]) && itemShape(soleBranch(shape) as ArrayShape, 0).type !== "array";
}

function markedList(value: unknown, shape: Shape, name: Name): Element {
  const element = elementOf(value, shape, name);
  return Array.isArray(value) ? { ...element, mark: "array" } : element;
}

/** A name for an undeclared property, spelled so that it does not pass for a declared one. */
function freeName(property: string, layout: Layout, parent: Name): Name {
  const local = escapeName(property);
  if (!layout.find({ kind: "element", local, nodes: [] }, parent)) return { local };
  return { local: escapeCharacter(property) + escapeName(`a${property.slice(1)}`).slice(1) };
}

/** What the reader will see at a glance, so that both settle on the same branch of a union. */
function glanceAt(record: Fields, shape: Shape): Fields {
  const layouts = branchesOf(shape).flatMap((branch) => (branch.type === "object" ? layoutOf(branch) : []));
  const glance: Fields = {};
  for (const [name, value] of Object.entries(record)) {
    const place = layouts.find(({ slots }) => slots.has(name))?.slots.get(name)?.place ?? "element";
    const first = place === "repeated" && Array.isArray(value) ? value[0] : value;
    if (first === undefined || (first === null && place !== "element" && place !== "repeated")) continue;
    setField(glance, name, first === null ? null : Array.isArray(first) || isRecord(first) ? "" : scalarText(first));
  }
  return glance;
}
