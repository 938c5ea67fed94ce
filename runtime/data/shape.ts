// A shape is what generation leaves of a schema for reading and writing values: references are followed, `allOf`
// is merged, and constraints are gone (validators hold those). Shapes may form cycles.

export type Shape = ScalarShape | ArrayShape | ObjectShape | UnionShape;

/** A shape that describes one kind of value. */
export type SingleShape = Exclude<Shape, UnionShape>;

export type Primitive = string | number | boolean | null;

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
}

export interface ScalarShape extends Annotated {
  /** An `int64` is a number that must be exact; `bytes` is a `Uint8Array`; `file` is a `File`. */
  readonly type: "any" | "null" | "boolean" | "number" | "integer" | "int64" | "bigint" | "string" | "bytes" | "file";
  /** The only values allowed, which tell the branches of a union apart. */
  readonly values?: readonly Primitive[];
  /** A string that holds a date with no time. */
  readonly date?: true;
}

export interface ArrayShape extends Annotated {
  readonly type: "array";
  /** The shapes of the first items of a tuple. */
  readonly prefix?: readonly Shape[];
  readonly items: Shape;
}

export interface ObjectShape extends Annotated {
  readonly type: "object";
  readonly properties: Readonly<Record<string, Shape>>;
  readonly required?: readonly string[];
  /** Properties that do not travel in this direction: `readOnly` in a request, `writeOnly` in a reply. */
  readonly hidden?: readonly string[];
  readonly patterns?: readonly (readonly [RegExp, Shape])[];
  /** The shape of all other properties. Without it they are undeclared, and a reply leaves them out. */
  readonly rest?: Shape;
}

export interface UnionShape extends Annotated {
  readonly type: "union";
  readonly of: readonly SingleShape[];
}

export const anyShape: ScalarShape = { type: "any" };

export function branchesOf(shape: Shape): readonly SingleShape[] {
  return shape.type === "union" ? shape.of : [shape];
}

/** The shape of a property, or `undefined` where it is undeclared or hidden. */
export function propertyShape(shape: ObjectShape, name: string): Shape | undefined {
  if (Object.hasOwn(shape.properties, name)) return shape.properties[name];
  if (shape.hidden?.includes(name)) return undefined;
  // Every pattern that matches has a say, so that what one of them hides stays hidden.
  const matches = shape.patterns?.filter(([pattern]) => pattern.test(name));
  return matches?.length ? unionOf(matches.map(([, child]) => child)) : shape.rest;
}

export function unionOf(shapes: readonly Shape[]): Shape {
  const [first = anyShape] = shapes;
  if (shapes.every((shape) => shape === first)) return first;
  const branches = new Set<SingleShape>();
  for (const shape of shapes) for (const branch of branchesOf(shape)) branches.add(branch);
  return { type: "union", of: [...branches], xml: first.xml, json: first.json };
}

export function itemShape(shape: ArrayShape, index: number): Shape {
  return shape.prefix?.[index] ?? shape.items;
}

/** The shapes directly inside this one. */
export function childShapes(shape: Shape): readonly Shape[] {
  if (shape.type === "union") return shape.of;
  if (shape.type === "array") return [...(shape.prefix ?? []), shape.items];
  if (shape.type !== "object") return [];
  return [
    ...Object.values(shape.properties),
    ...(shape.patterns ?? []).map(([, child]) => child),
    ...(shape.rest ? [shape.rest] : []),
  ];
}
