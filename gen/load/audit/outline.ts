import { stepsOf } from "../../../runtime/data/record.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

const SCHEMA_KEYS = new Set(["schema", "itemSchema", "schemas", "definitions"]);
/** In these maps the author chooses the keys, so "schema" is a name like any other. */
const MAPS_OF_NAMES =
  /^(?:headers|parameters|responses|requestBodies|links|scopes|security(?:Schemes|Definitions)|variables)$/;
const DEEPEST = 64;

/** The document with each part of another file in place once, and without its schemas, which loading has checked. */
export function outlineOf(node: Node, reader: Reader, placed = new Set<string>(), depth = 0): unknown {
  if (holdsSchemas(node) || depth > DEEPEST) return {};
  // HTTP compares the names of authentication schemes in any case, and the official schema does not.
  if (node.key === "scheme" && typeof node.value === "string") return node.value.toLowerCase();
  const target = foreignTarget(node, reader);
  if (target && !placed.has(target.id)) return outlineOf(target, reader, placed.add(target.id), depth + 1);
  if (node.reference !== undefined) return { $ref: node.reference };
  const children = node.children().map((child) => [child.key, outlineOf(child, reader, placed, depth + 1)]);
  return node.isList ? children.map(([, child]) => child) : node.isMap ? Object.fromEntries(children) : node.value;
}

function holdsSchemas({ key, isMap, parent }: Node): boolean {
  return SCHEMA_KEYS.has(key) && isMap && !MAPS_OF_NAMES.test(parent?.key ?? "");
}

function foreignTarget(node: Node, { references, root }: Reader): Node | undefined {
  const target = node.reference === undefined ? undefined : references.followed.get(node.id);
  return target?.file === root.file ? undefined : target;
}

/** The node that a pointer into the outline stands for. */
export function nodeAt(pointer: string, reader: Reader): Node {
  const followed = (node: Node): Node => (foreignTarget(node, reader) && reader.follow(node)) || node;
  return stepsOf(pointer).reduce((node, step) => followed(node.get(step) ?? node), reader.root);
}
