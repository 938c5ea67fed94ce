import { toBase64 } from "../../data/base64.js";
import { branchOf } from "../../data/branch.js";
import { isNullable, soleBranch } from "../../data/branches.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, isRecord, setField } from "../../data/record.js";
import { type ArrayShape, anyShape, itemShape, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import { refuseFile } from "../support/files.js";
import { asObject, kindOf, namedBy, scalarOf } from "./choose.js";
import {
  elementName,
  hintsOf,
  isRepeated,
  isTextShape,
  itemShapes,
  type Layout,
  layoutOf,
  type Slot,
} from "./layout.js";
import {
  type Element,
  escapeCharacter,
  escapeName,
  isSpacing,
  type Mark,
  type Name,
  type OutgoingElement,
  type OutgoingNode,
  type Text,
  unescapeName,
  type XmlNode,
} from "./nodes.js";

const ANY_ELEMENT: Element = { kind: "element", local: "", nodes: [] };

// Each item of a list repeats its name. Past this length, a name that the data chose is written once, around them.
const LONGEST_REPEATED_NAME = 64;

export function writeDocument(value: unknown, shape: Shape): OutgoingElement {
  const branch = branchOf(shape, value);
  return elementOf(value, shape, elementName(shape, branch, shape.name ?? branch.name ?? "root"), true);
}

function elementOf(value: unknown, declared: Shape, name: Name, isRoot = false): OutgoingElement {
  const { local, prefix, namespace } = name;
  const element: OutgoingElement = {
    kind: "element",
    local,
    prefix,
    namespace,
    nodes: [],
    mark: value === null ? "null" : undefined,
  };
  if (value === null) return element;
  const shape = namedBy(name, declared);
  if (Array.isArray(value))
    element.nodes = itemsOf(
      value,
      shape,
      isRoot || local.length > LONGEST_REPEATED_NAME ? undefined : unescapeName(local),
    );
  else if (isRecord(value)) element.nodes = fieldsOf(value, shape, element);
  else element.nodes = [{ kind: "text", text: scalarText(value) }];
  // With a single type there is nothing to settle, even for a value of another type.
  if (shape.type === "union" || shape.type === "any") element.mark = markFor(value, element, shape);
  return element;
}

function deferred(count: number, at: (index: number) => OutgoingElement): OutgoingNode[] {
  return count === 0 ? [] : [{ kind: "deferred", count, at }];
}

/** The element of a property. Only a list or an object is worth making later. */
function propertyElement(value: unknown, shape: Shape, name: Name): OutgoingNode[] {
  return typeof value === "object" ? deferred(1, () => elementOf(value, shape, name)) : [elementOf(value, shape, name)];
}

/** None where the element reads back as `value` without one. */
function markFor(value: unknown, element: OutgoingElement, shape: Shape): Mark | undefined {
  const kind = Array.isArray(value) ? "array" : isRecord(value) ? "object" : "scalar";
  if (kind !== "scalar") {
    const nodes = element.nodes.map(
      (node): XmlNode => (node.kind === "element" || node.kind === "deferred" ? ANY_ELEMENT : node),
    );
    return kindOf({ ...element, nodes }, shape) === kind ? undefined : kind;
  }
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
function itemsOf(items: unknown[], declared: Shape, listName: string | undefined): OutgoingNode[] {
  const list = narrow(declared, items);
  const shapeAt = (index: number): Shape => (list.type === "array" ? itemShape(list, index) : anyShape);
  const elementAt = (index: number): OutgoingElement => {
    const [item, shape] = [items[index], shapeAt(index)];
    const branch = branchOf(shape, item);
    const fallback = (list.type === "array" ? listName : undefined) ?? shape.name ?? branch.name ?? "item";
    return elementOf(item, shape, elementName(shape, branch, fallback));
  };
  if (list.type !== "array" || !itemShapes(list).some(isTextShape)) return deferred(items.length, elementAt);
  return items.map((item, index) =>
    isTextShape(shapeAt(index)) && item !== null
      ? textNode(item, hintsOf(shapeAt(index)).nodeType as Text["kind"])
      : elementAt(index),
  );
}

/**
 * The record's own branch says where each property goes. But a reader sees only text, which other branches may also
 * take, so the marks go by all that the outline leaves possible.
 */
function fieldsOf(record: Fields, declared: Shape, parent: Name): OutgoingNode[] {
  const shape = asObject(branchOf(declared, record));
  const possible = declared.type === "union" ? asObject(narrow(declared, outlineOf(record, shape), true)) : shape;
  const layout = layoutOf(shape);
  const nodes: OutgoingNode[] = [];
  for (const name of Object.keys(record)) {
    const slot = layout.slots.get(name);
    const own = slot?.shape ?? propertyShape(shape, name) ?? anyShape;
    const marked = (possible !== shape && propertyShape(possible, name)) || own;
    const written = slot
      ? nodesOf(record[name], slot, parent, marked)
      : undeclaredNodes(record[name], freeName(name, layout, parent), own, marked);
    for (const node of written) nodes.push(node);
  }
  return nodes;
}

function nodesOf(value: unknown, slot: Slot, parent: Name, marked: Shape): OutgoingNode[] {
  const { place, shape, names } = slot;
  if (place === "repeated" && Array.isArray(value) && !isMistakable(value, shape)) {
    const [list, possible] = [narrow(shape, value) as ArrayShape, narrow(marked, value)];
    const items = possible.type === "array" ? possible : list;
    return deferred(value.length, (index) =>
      elementOf(value[index], itemShape(items, index), nameIn(slot, itemShape(list, index), value[index])),
    );
  }
  if (place === "repeated") return [markedList(value, shape, names[0] as Name)];
  if (place === "element") return propertyElement(value, marked, nameIn(slot, shape, value));
  if (value === null) return [];
  if (place === "attribute") return [{ kind: "attribute", ...(names[0] as Name), text: scalarText(value) }];
  if (place !== "inline") return [textNode(value, place)];
  if (isRecord(value)) return fieldsOf(value, shape, parent);
  return [elementOf(value, anyShape, { local: escapeName(slot.property) })];
}

function nameIn({ names, property }: Slot, shape: Shape, value: unknown): Name {
  return names.length === 1 ? (names[0] as Name) : elementName(shape, branchOf(shape, value), property);
}

function undeclaredNodes(value: unknown, name: Name, shape: Shape, marked: Shape): OutgoingNode[] {
  if (!isRepeated(shape)) return propertyElement(value, marked, name);
  // The name of an undeclared property is data, which an empty list must not take with it.
  if (Array.isArray(value) && (value.length === 0 || name.local.length > LONGEST_REPEATED_NAME))
    return [markedList(value, shape, name)];
  return nodesOf(value, { property: "", place: "repeated", shape, names: [name] }, name, marked);
}

/** The lone item would be taken for the list itself. */
function isMistakable(items: unknown[], shape: Shape): boolean {
  if (items.length !== 1) return false;
  if (items[0] === null) return isNullable(shape);
  return Array.isArray(items[0]) && itemShape(soleBranch(shape) as ArrayShape, 0).type !== "array";
}

function markedList(value: unknown, shape: Shape, name: Name): OutgoingElement {
  const element = elementOf(value, shape, name);
  return Array.isArray(value) ? { ...element, mark: "array" } : element;
}

/** A name for an undeclared property, spelled so that it does not pass for a declared one. */
function freeName(property: string, layout: Layout, parent: Name): Name {
  const local = escapeName(property);
  if (!layout.find({ kind: "element", local, nodes: [] }, parent)) return { local };
  return { local: escapeCharacter(property) + escapeName(`a${property.slice(1)}`).slice(1) };
}

/** What a reader sees of the record before it knows its branch. */
function outlineOf(record: Fields, shape: ObjectShape): Fields {
  const { slots } = layoutOf(shape);
  const outline: Fields = {};
  for (const [name, value] of Object.entries(record)) {
    const place = slots.get(name)?.place ?? "element";
    const first = place === "repeated" && Array.isArray(value) ? value[0] : value;
    if (first === undefined || (first === null && place !== "element" && place !== "repeated")) continue;
    setField(outline, name, first === null ? null : Array.isArray(first) || isRecord(first) ? "" : scalarText(first));
  }
  return outline;
}
