// A shape is what generation leaves of a schema for reading and writing values: references are followed, `allOf`
// is merged, and constraints are gone (validators hold those). Shapes may form cycles. Users commit them, so these types
// only ever gain optional fields.

import { STEPS, spendWork } from "./budget.js";

export type Shape = ScalarShape | ArrayShape | ObjectShape | UnionShape;

/** A shape that describes one kind of value. */
export type SingleShape = Exclude<Shape, UnionShape>;

export type Primitive = string | number | boolean | null;

/** A generated validator. It takes a value that has JSON's types alone. */
export type Test = (value: unknown) => boolean;

export interface XmlHints {
  readonly name?: string;
  readonly namespace?: string;
  readonly prefix?: string;
  readonly nodeType?: "element" | "attribute" | "text" | "cdata" | "none";
}

interface Annotated {
  /** The name of the schema in the document. */
  readonly name?: string;
  readonly xml?: XmlHints;
  /** On the `data` of a server-sent event: the value travels as JSON text. */
  readonly json?: true;
  /** It is no branch of its union, but stands under the `when` of one. */
  readonly conditional?: true;
}

interface Refinable {
  /** What it becomes for a value that passes a test, as by `if` and `then`. Several may hold at once. */
  readonly when?: readonly (readonly [Test, SingleShape])[];
}

export interface ScalarShape extends Annotated {
  /** An `int64` is a number that must be exact; `bytes` is a `Uint8Array`; `file` is a `File`. */
  readonly type: "any" | "null" | "boolean" | "number" | "integer" | "int64" | "bigint" | "string" | "bytes" | "file";
  /** The only values allowed, which tell the branches of a union apart. */
  readonly values?: readonly Primitive[];
  /** A string that holds a date with no time. */
  readonly date?: true;
  /** A string that a program holds as a `Date`. */
  readonly dateTime?: true;
  /** A string that cannot be empty, so that a blank field or cell can only mean no value. */
  readonly nonEmpty?: true;
  /** A string of some other `format`, such as `uuid`, that has no white space at its ends. */
  readonly formatted?: true;
}

export interface ArrayShape extends Annotated, Refinable {
  readonly type: "array";
  /** The shapes of the first items of a tuple. */
  readonly prefix?: readonly Shape[];
  readonly items: Shape;
}

export interface ObjectShape extends Annotated, Refinable {
  readonly type: "object";
  readonly properties: Readonly<Record<string, Shape>>;
  readonly required?: readonly string[];
  /** Properties that do not travel in this direction: `readOnly` in a request, `writeOnly` in a reply. */
  readonly hidden?: readonly string[];
  readonly patterns?: readonly (readonly [RegExp, Shape])[];
  /** The shape of all other properties. Without it they are undeclared, and a reply leaves them out. */
  readonly rest?: Shape;
  /** In a request, the `default` of each property that has one, as JSON has it. */
  readonly defaults?: Readonly<Record<string, unknown>>;
}

export interface UnionShape extends Annotated {
  readonly type: "union";
  readonly of: readonly SingleShape[];
  readonly tag?: Tag;
  /** The validators of those branches that neither their type nor the tag tells apart. */
  readonly tests?: readonly (readonly [SingleShape, Test])[];
  /** Some of the branches have a `when`. */
  readonly hasConditions?: true;
  /** What its branches hide is `readOnly`, and so no secret. */
  readonly direction?: "request";
}

/** The property by whose value an object finds its branches. */
export interface Tag {
  readonly property: string;
  readonly cases: readonly (readonly [value: Primitive, ...branches: SingleShape[]])[];
  /** For an object without the property, and for one with a value that no case lists. By default, all branches. */
  readonly absent?: readonly SingleShape[];
  readonly unlisted?: readonly SingleShape[];
}

export const anyShape: ScalarShape = { type: "any" };

export function isScalar(shape: Shape): shape is ScalarShape {
  return shape.type !== "union" && shape.type !== "array" && shape.type !== "object";
}

export function branchesOf(shape: Shape): readonly SingleShape[] {
  return shape.type === "union" ? shape.of : [shape];
}

/** The shape of a property, or `undefined` where it is undeclared or hidden. */
export function propertyShape(shape: ObjectShape, name: string): Shape | undefined {
  if (Object.hasOwn(shape.properties, name)) return shape.properties[name];
  if (shape.hidden?.includes(name)) return undefined;
  if (!shape.patterns) return shape.rest;
  spendWork(shape.patterns.length * (1 + name.length * STEPS.character));
  // Every pattern that matches has a say, so that what one of them hides stays hidden.
  const matches = shape.patterns.filter(([pattern]) => pattern.test(name));
  return matches.length > 0 ? unionOf(matches.map(([, child]) => child)) : shape.rest;
}

export function unionOf(shapes: readonly Shape[], direction?: UnionShape["direction"]): Shape {
  const [first = anyShape] = shapes;
  if (shapes.every((shape) => shape === first)) return first;
  const unions = shapes.filter((shape) => shape.type === "union");
  const tests = unions.flatMap((union) => union.tests ?? []);
  return {
    type: "union",
    of: [...new Set(shapes.flatMap(branchesOf))],
    xml: first.xml,
    json: first.json,
    tests: tests.length > 0 ? tests : undefined,
    hasConditions: unions.some((union) => union.hasConditions) || undefined,
    direction,
  };
}

export function itemShape(shape: ArrayShape, index: number): Shape {
  return shape.prefix?.[index] ?? shape.items;
}

/** The shapes directly inside this one. */
export function childShapes(shape: Shape): readonly Shape[] {
  if (shape.type === "union") return shape.of;
  if (isScalar(shape)) return [];
  const refined = shape.when?.map(([, refinement]) => refinement) ?? [];
  if (shape.type === "array") return [...(shape.prefix ?? []), shape.items, ...refined];
  return [
    ...Object.values(shape.properties),
    ...(shape.patterns ?? []).map(([, child]) => child),
    ...(shape.rest ? [shape.rest] : []),
    ...refined,
  ];
}
