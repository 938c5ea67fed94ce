// What an element is, where its shape allows several things. The writer asks the same questions of what it has
// written, and adds a mark where the answer would be wrong.

import { hasBranch, isFormatted } from "../../data/branches.js";
import { fromText } from "../../data/from-text.js";
import {
  anyShape,
  branchesOf,
  type ObjectShape,
  type Shape,
  type SingleShape,
  type UnionShape,
} from "../../data/shape.js";
import { elementName } from "./layout.js";
import { type Element, isSpacing, type Name } from "./nodes.js";

export type Kind = "scalar" | "array" | "object";

/** XML Schema part 2, section 3.2.5.1, allows `+2`, `.5` and `5.`, which JSON does not. */
const SCHEMA_NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const OPEN_OBJECT: ObjectShape = { type: "object", properties: {}, rest: anyShape };

const branchesByName = new WeakMap<UnionShape, Map<string, Shape>>();

/** The branches that go by this name, where some do and some do not. */
export function namedBy({ local }: Name, shape: Shape): Shape {
  if (shape.type !== "union") return shape;
  let byName = branchesByName.get(shape);
  if (!byName) {
    const nameOf = (branch: SingleShape): string => elementName(shape, branch, "").local;
    const names = new Set(shape.of.filter(({ type }) => type !== "null").map(nameOf));
    const narrowed = (name: string): Shape => ({
      ...shape,
      of: shape.of.filter((branch) => branch.type === "null" || nameOf(branch) === name),
    });
    byName = new Map([...names].map((name) => [name, narrowed(name)]));
    branchesByName.set(shape, byName);
  }
  return byName.get(local) ?? shape;
}

export function allows(shape: Shape, kind: Kind): boolean {
  return branchesOf(shape).some((branch) => branch.type === "any" || kindOfShape(branch) === kind);
}

function kindOfShape({ type }: SingleShape): Kind | undefined {
  if (type === "null") return undefined;
  return type === "array" || type === "object" ? type : "scalar";
}

/** By its content alone. */
export function kindOf({ nodes }: Element, shape: Shape): Kind {
  const first = (...kinds: Kind[]): Kind => kinds.find((kind) => allows(shape, kind)) ?? kinds[0] ?? "scalar";
  if (nodes.some((node) => node.kind === "element")) return first("object", "array");
  const hasAttributes = nodes.some(
    (node) => node.kind === "attribute" && node.local !== "xmlns" && node.prefix !== "xml",
  );
  if (hasAttributes && allows(shape, "object")) return "object";
  return nodes.every(isSpacing) ? first("scalar", "array", "object") : first("scalar", "object", "array");
}

/** White space around a value belongs to it only if it is a string that may have any. */
export function scalarOf(text: string, shape: Shape): unknown {
  const scalars = withoutLists(shape);
  const keepsSpace = branchesOf(shape).some(
    (branch) =>
      branch.type === "any" ||
      (branch.type === "string" && !isFormatted(branch) && (branch.values?.includes(text) ?? true)),
  );
  if (keepsSpace) return fromText(text, scalars);
  const trimmed = text.trim();
  const value = fromText(trimmed, scalars);
  if (typeof value !== "string" || !SCHEMA_NUMBER.test(trimmed)) return value;
  const number = fromText(
    trimmed.replace(/^\+|\.(?!\d)/g, "").replace(/^(-?)\./, (_, sign) => `${sign}0.`),
    scalars,
  );
  return typeof number === "string" || branchesOf(shape).some((branch) => lists(branch, trimmed)) ? value : number;
}

const scalarBranches = new WeakMap<UnionShape, Shape>();

/** Text is never a list of one here, since a list has elements. */
function withoutLists(shape: Shape): Shape {
  if (shape.type !== "union" || !hasBranch(shape, "array")) return shape;
  const scalars = scalarBranches.get(shape) ?? { ...shape, of: shape.of.filter(({ type }) => type !== "array") };
  scalarBranches.set(shape, scalars);
  return scalars;
}

function lists(shape: SingleShape, text: string): boolean {
  return shape.type === "string" && !!shape.values?.includes(text);
}

/** Where no object is declared, one is read and written with whatever properties it has. */
export function asObject(shape: Shape): ObjectShape {
  return shape.type === "object" ? shape : OPEN_OBJECT;
}
