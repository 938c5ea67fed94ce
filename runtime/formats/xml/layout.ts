// Which nodes stand for which properties and items. Reading and writing share it, and so agree.

import { soleBranch } from "../../data/branches.js";
import { STEPS, spendWork } from "../../data/budget.js";
import {
  type ArrayShape,
  branchesOf,
  type ObjectShape,
  type Shape,
  type SingleShape,
  type XmlHints,
} from "../../data/shape.js";
import { escapeName, isText, type Name, type XmlNode } from "./nodes.js";

/** Where one property goes. */
export interface Slot {
  readonly property: string;
  readonly shape: Shape;
  /** A `repeated` list has an element for each item and none of its own. An `inline` object has only its fields. */
  readonly place: "element" | "repeated" | "attribute" | "text" | "cdata" | "inline";
  /** Of its nodes. The branches of a union may each have their own. */
  readonly names: readonly Name[];
}

export function hintsOf(shape: Shape): XmlHints {
  return shape.type === "union" ? { ...soleBranch(shape)?.xml, ...shape.xml } : (shape.xml ?? {});
}

export function isRepeated(shape: Shape): boolean {
  return soleBranch(shape)?.type === "array" && hintsOf(shape).nodeType !== "element";
}

export function isTextShape(shape: Shape): boolean {
  const { nodeType } = hintsOf(shape);
  return nodeType === "text" || nodeType === "cdata";
}

function nameOf({ name, prefix, namespace }: XmlHints, fallback: string): Name {
  const colon = name?.indexOf(":") ?? -1;
  const ownPrefix = colon > 0 ? name?.slice(0, colon) : prefix;
  return {
    local: escapeName(name?.slice(colon + 1) ?? fallback),
    prefix: ownPrefix && escapeName(ownPrefix),
    namespace,
  };
}

/** The name of the element for a value that has the type of `branch`. */
export function elementName(shape: Shape, branch: SingleShape, fallback: string): Name {
  return nameOf({ ...branch.xml, ...hintsOf(shape) }, fallback);
}

const layouts = new WeakMap<ObjectShape, Layout>();

export function layoutOf(shape: ObjectShape): Layout {
  let layout = layouts.get(shape);
  if (!layout) {
    spendWork(STEPS.table * (1 + 4 * Object.keys(shape.properties).length));
    layout = new Layout(shape);
    layouts.set(shape, layout);
  }
  return layout;
}

const layoutsByKey = new WeakMap<Shape, Map<string, Layout[]>>();

/** The slot that a node fills in the first of the shape's objects that has one for it. */
export function slotIn(shape: Shape, node: XmlNode, parent: Name): Slot | undefined {
  if (shape.type === "object") return layoutOf(shape).find(node, parent);
  let byKey = layoutsByKey.get(shape);
  if (!byKey) {
    byKey = new Map();
    for (const layout of branchesOf(shape).flatMap((branch) => (branch.type === "object" ? layoutOf(branch) : [])))
      for (const key of layout.keys) if (!byKey.get(key)?.push(layout)) byKey.set(key, [layout]);
    layoutsByKey.set(shape, byKey);
  }
  for (const layout of byKey.get(isText(node) ? "text" : keyOf(node.kind, node)) ?? []) {
    const slot = layout.find(node, parent);
    if (slot) return slot;
  }
  return undefined;
}

export class Layout {
  /** By property. */
  readonly slots = new Map<string, Slot>();
  /** Each name, its slot, and the nodes of inline objects under their outermost slot. By kind and local name. */
  readonly #places = new Map<string, { name: Name; slot: Slot }[]>();

  constructor(shape: ObjectShape, enclosing: readonly ObjectShape[] = []) {
    const natural = Object.entries(shape.properties).map(([name, field]) => slotOf(name, field, [...enclosing, shape]));
    for (const slot of withDistinctNames(natural)) {
      this.slots.set(slot.property, slot);
      if (slot.place !== "inline") {
        for (const name of slot.names) this.#add(keyOf(slot.place, name), name, slot);
        continue;
      }
      const inner = new Layout(soleBranch(slot.shape) as ObjectShape, [...enclosing, shape]);
      for (const [key, places] of inner.#places) for (const { name } of places) this.#add(key, name, slot);
    }
  }

  get keys(): Iterable<string> {
    return this.#places.keys();
  }

  #add(key: string, name: Name, slot: Slot): void {
    this.#places.set(key, [...(this.#places.get(key) ?? []), { name, slot }]);
  }

  /** The slot that a node fills. A node with no namespace is taken to have the right one. */
  find(node: XmlNode, parent: Name): Slot | undefined {
    if (isText(node)) return this.#places.get("text")?.[0]?.slot;
    const places = this.#places.get(keyOf(node.kind, node)) ?? [];
    const isOwn = node.prefix === undefined || node.namespace === parent.namespace;
    const found =
      places.find(({ name }) => spaceOf(name) === spaceOf(node)) ??
      places.find(({ name }) =>
        name.namespace ? !node.namespace && !node.prefix : name.prefix ? name.prefix === node.prefix : isOwn,
      );
    return found?.slot;
  }
}

function keyOf(place: Slot["place"], { local }: Name): string {
  if (place === "text" || place === "cdata") return "text";
  return place === "attribute" ? `@${local}` : `<${local}`;
}

function spaceOf({ namespace, prefix }: Name): string {
  return namespace ?? prefix ?? "";
}

/** `enclosing` are the objects that share an element with this property, which an inline object must not repeat. */
function slotOf(property: string, shape: Shape, enclosing: readonly ObjectShape[]): Slot {
  const hints = hintsOf(shape);
  const sole = soleBranch(shape);
  const slot = (place: Slot["place"], names: Name[]): Slot => ({ property, shape, place, names });
  const names = (of: Shape): Name[] => branchesOf(of).map((branch) => elementName(of, branch, property));

  if (hints.nodeType === "attribute") {
    const name = nameOf(hints, property);
    // An attribute is in a namespace only through a prefix.
    return slot("attribute", [name.namespace && !name.prefix ? { ...name, prefix: `${name.local}-ns` } : name]);
  }
  if (hints.nodeType === "text" || hints.nodeType === "cdata") return slot(hints.nodeType, [{ local: "" }]);
  if (isRepeated(shape)) return slot("repeated", itemShapes(sole as ArrayShape).flatMap(names));
  if (sole?.type === "object" && hints.nodeType === "none" && !enclosing.includes(sole)) return slot("inline", []);
  return slot("element", names(shape));
}

export function itemShapes({ prefix = [], items }: ArrayShape): Shape[] {
  return [...prefix, items];
}

/** Properties that refer to one named schema would share its element name. They take their own names instead. */
function withDistinctNames(slots: Slot[], renamed = new Set<string>()): Slot[] {
  const keysOf = ({ place, names }: Slot): Set<string> =>
    new Set(names.map((name) => `${keyOf(place, name)} ${spaceOf(name)}`));
  const uses = new Map<string, number>();
  for (const key of slots.flatMap((slot) => [...keysOf(slot)])) uses.set(key, (uses.get(key) ?? 0) + 1);
  const before = renamed.size;
  const next = slots.map((slot): Slot => {
    if ([...keysOf(slot)].every((key) => uses.get(key) === 1)) return slot;
    renamed.add(slot.property);
    const place = slot.place === "text" || slot.place === "cdata" ? "element" : slot.place;
    return { ...slot, place, names: [{ ...slot.names[0], local: escapeName(slot.property) }] };
  });
  // A property's own name may in turn be the `xml.name` of another.
  return renamed.size > before ? withDistinctNames(next, renamed) : next;
}
