// The type of those values of a schema that are arrays.
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Lowering } from "./lower.js";
import { allOf, partsOf } from "./parts.js";
import { NEVER, type Plain, UNKNOWN, unionOf } from "./plain.js";

/** `around` are the schemas that hold for every branch of the unions that this schema is a branch of. */
export function arrayType(schema: Schema, lowering: Lowering, around: SchemaObject[] = []): Plain {
  const { schemas } = lowering.api;
  const inPlace = partsOf(schema, schemas);
  // An intersection of array types has the methods of the first alone, so the items are merged instead.
  const { own, unions } = partsOf(schema, schemas, () => true);
  const nodes = [...around, ...own.filter(describesItems)];
  const isCopy = around.length > 0 || inPlace.names.length > 0;
  if (isCopy && !lowering.mayCopy) return { type: "array", items: UNKNOWN };
  const lower = (part: Schema): Plain => (isCopy ? lowering.copy(part) : lowering.lower(part));
  const [union] = unions;
  const branches = union?.branches.filter((branch) =>
    lowering.shapesOf(branch).some(({ type }) => type === "array" || type === "any"),
  );
  if (branches?.some((branch) => schemas.applicable(branch).some(describesItems))) {
    const typeOf = (branch: Schema): Plain =>
      nodes.length === 0 && lowering.shapesOf(branch).every(({ type }) => type === "array")
        ? lower(branch)
        : arrayType(branch, lowering, nodes);
    return unionOf(branches.map(typeOf));
  }
  return listType(nodes, [...around, ...own], lower);
}

function describesItems(node: SchemaObject): boolean {
  return (node.items ?? node.prefixItems ?? node.unevaluatedItems) !== undefined;
}

function listType(nodes: SchemaObject[], bounds: SchemaObject[], lower: (item: Schema) => Plain): Plain {
  const length = Math.max(0, ...nodes.map((node) => node.prefixItems?.length ?? 0));
  // Which items these keywords take out of the reach of `unevaluatedItems` depends on the value.
  const evaluatesMore = bounds.some((node) => node.contains !== undefined || node.if !== undefined);
  const at = (position: number): Plain => {
    const schemas = nodes.map(
      (node) =>
        node.prefixItems?.[position] ??
        node.items ??
        (position < length || evaluatesMore ? undefined : node.unevaluatedItems),
    );
    return lower(allOf(schemas.filter((item) => item !== undefined)));
  };
  if (length === 0) return { type: "array", items: at(0) };
  const items = Array.from({ length }, (_, position) => at(position));
  const required = Math.max(0, ...bounds.map(({ minItems = 0 }) => minItems));
  const closed = bounds.some(({ maxItems }) => maxItems !== undefined && maxItems <= length);
  return { type: "array", "x-tuple": { items, required, rest: closed ? NEVER : at(length) } };
}
