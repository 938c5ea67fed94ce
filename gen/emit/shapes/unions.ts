// A union's plan, in the terms of its shapes.
import type { SingleShape, Tag, Test, UnionShape } from "../../../runtime/data/shape.js";
import { includesType } from "../../model/schema/allowed.js";
import type { Branch, Resolved } from "../../model/schema/resolved.js";
import { accepts } from "../validators/judge.js";

/** The values of one type that a variant has. */
export interface Leaf {
  variant: Resolved;
  shape: SingleShape;
  /** All that the shape may become under conditions. */
  refined: SingleShape[];
}

const tested = new WeakMap<Test, Resolved>();

/** While generating, as in the mock, the test compiles its validator when it is first called. */
export function testOf(schema: Resolved): Test {
  const test: Test = (value) => accepts(schema, value);
  tested.set(test, schema);
  return test;
}

/** The schema whose validator stands for the test in generated code. */
export function schemaOfTest(test: Test): Resolved | undefined {
  return tested.get(test);
}

export function unionShape(schema: Resolved, leaves: Leaf[]): UnionShape {
  const refined = leaves.flatMap((leaf) => leaf.refined);
  const objects = leaves.filter(({ shape }) => shape.type === "object");
  const tag = objects.length > 1 ? tagOf(schema, objects) : undefined;
  const { cases = [], absent = shapesOf(objects), unlisted = [] } = tag ?? {};
  const groups = [...cases.map(([, ...shapes]) => shapes), absent, unlisted];
  const takesAny = leaves.some(({ shape }) => shape.type === "any");
  const contested = new Set([
    ...[...groups, shapesOf(leaves.filter(({ shape }) => shape.type === "array"))]
      .filter((group) => takesAny || group.length > 1)
      .flat(),
    ...contestedScalars(leaves),
  ]);
  const tests = leaves.flatMap(({ shape, variant }) =>
    contested.has(shape) ? [[shape, testOf(variant)] as const] : [],
  );
  return {
    type: "union",
    of: [...new Set([...shapesOf(leaves), ...refined])],
    ...(tag && { tag: { ...tag, absent: tag.absent?.length ? tag.absent : undefined } }),
    ...(tests.length > 0 && { tests }),
    ...(refined.length > 0 && { hasConditions: true }),
    ...(schema.direction === "request" &&
      (objects.length > 1 || takesAny || tests.length > 0) && { direction: "request" }),
  };
}

function shapesOf(leaves: Leaf[]): SingleShape[] {
  return [...new Set(leaves.map(({ shape }) => shape))];
}

/** Text may read as several types, and a string may be base64, a `Date` or neither. Their constraints then decide. */
function contestedScalars(leaves: Leaf[]): SingleShape[] {
  const scalars = leaves.filter(({ shape }) => !/^(?:object|array|null)$/.test(shape.type));
  const takesLoneItem = leaves.some(({ shape }) => shape.type === "array");
  if (
    new Set(scalars.map(({ shape }) => ("dateTime" in shape ? "dateTime" : shape.type))).size + Number(takesLoneItem) <
    2
  )
    return [];
  const isConstrained = ({ variant, shape }: Leaf): boolean =>
    !variant.asksOnlyType && !variant.values && shape.type !== "any" && shape.type !== "boolean";
  return shapesOf(scalars.filter(isConstrained));
}

/** The tag of the outermost union that has several branches for objects. */
function tagOf(schema: Resolved, objects: Leaf[]): Tag | undefined {
  const { tag, branches = [] } = schema.unions[0] ?? {};
  if (!tag) {
    const [only, second] = branches.filter(({ own }) => includesType(own.types, "object"));
    return only && !second ? tagOf(only.whole, objects) : undefined;
  }
  // A reply still has its `writeOnly` tag when it is cut. A `readOnly` one counts for nothing in a request.
  if (tag.hidden && schema.direction === "request") return undefined;
  const byVariant = new Map(objects.map(({ variant, shape }) => [variant, shape]));
  const shapesIn = (selected: Branch[]): SingleShape[] => {
    const variants = selected.flatMap(({ whole }) => (byVariant.has(whole) ? [whole] : whole.variants));
    return [...new Set(variants.flatMap((variant) => byVariant.get(variant) ?? []))];
  };
  const unlisted = shapesIn(tag.unlisted);
  return {
    property: tag.property,
    cases: [...tag.cases].map(([value, selected]) => [value, ...shapesIn(selected)]),
    absent: shapesIn(tag.absent),
    ...(unlisted.length > 0 && { unlisted }),
  };
}
