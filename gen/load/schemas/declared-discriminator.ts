// https://spec.openapis.org/oas/v3.2.0#discriminator-object
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

/** A discriminator as the author wrote it. */
export interface Declared {
  propertyName: string;
  /** Each value of the mapping with the name of its schema. The one without a value is the `defaultMapping`. */
  targets: { value?: string; name: string }[];
  /** The targets include all the values of the parent's discriminator. */
  inherited?: boolean;
}

export function readDiscriminator(
  schema: Node,
  reader: Reader,
  nameOf: (reference: string, from: Node) => string | undefined,
): Declared | undefined {
  const at = schema.get("discriminator");
  if (!at) return undefined;
  // Swagger 2.0 has the name of the property alone.
  if (typeof at.value === "string") return { propertyName: at.value, targets: [] };
  const discriminator = reader.map(at);
  const propertyName = discriminator?.text("propertyName");
  if (!discriminator || propertyName === undefined)
    return discriminator && reader.mistyped(at, 'a map with a "propertyName"');

  const target = (node: Node, value?: string): Declared["targets"] => {
    const name = nameOf(node.reference ?? node.spelling, node);
    if (name !== undefined) return [{ value, name }];
    const message = `The discriminator maps to ${quote(node.value)}, which is no schema; this entry is left out`;
    reader.problems.warn(node, "dangling-mapping", message, "Name a schema, or remove the entry.");
    return [];
  };
  const fallback = discriminator.get("defaultMapping");
  const mapped = reader.entries(discriminator.get("mapping")).flatMap((entry) => target(entry, entry.key));
  return { propertyName, targets: [...mapped, ...(fallback ? target(fallback) : [])] };
}
