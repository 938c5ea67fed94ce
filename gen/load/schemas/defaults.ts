// A default is judged by its schema's validator, which only exists once the document is loaded.
import type { Place } from "../../support/diagnostic.js";
import type { SchemaObject } from "../reading/document.js";
import type { Node } from "../source/node.js";
import type { SchemaGraph } from "./graph.js";
import { asType } from "./values.js";

export interface WrittenDefault {
  /** The schema that has the keyword. */
  schema: SchemaObject;
  place(): Place;
  /** What else the default may have been meant as: another type of scalar, or a list of it. */
  readings(): unknown[];
}

export function writtenDefaults(graph: SchemaGraph): WrittenDefault[] {
  return graph.objects
    .filter((schema) => "default" in schema)
    .map((schema) => {
      const origin = graph.originOf(schema);
      const node = origin.get("default");
      return { schema, place: () => (node ?? origin).place, readings: () => readingsOf(node) };
    });
}

function readingsOf(node: Node | undefined): unknown[] {
  if (!node || node.value === null || node.isMap) return [];
  const scalars = (at: Node): unknown[] => (["number", "boolean", "string"] as const).map((type) => asType(at, [type]));
  if (node.isList) return [0, 1, 2].map((reading) => node.children().map((item) => scalars(item)[reading]));
  return [...scalars(node), ...(node.value === "" ? [] : scalars(node).map((scalar) => [scalar]))];
}
