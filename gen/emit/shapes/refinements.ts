// Most conditionals only add constraints, which shapes do not have. Only the others need testing at run time.
import { includesType } from "../../model/schema/allowed.js";
import type { Refinement, Resolved } from "../../model/schema/resolved.js";

export function refinementsOfShape(base: Resolved, type: "object" | "array"): Refinement[] {
  return base.refinements.filter(
    ({ schema }) =>
      includesType(schema.types, type) &&
      (!new Comparison().structures(base, schema, type) || refinementsOfShape(schema, type).length > 0),
  );
}

/** Tells whether two schemas are sure to give shapes that read and write alike. */
class Comparison {
  readonly #assumed = new Map<Resolved, Set<Resolved>>();

  structures(one: Resolved, other: Resolved, type: "object" | "array"): boolean {
    if (type === "array") {
      const itemsOf = ({ array }: Resolved): Resolved[] => [...array.prefixItems, array.items];
      const [ours, theirs] = [itemsOf(one), itemsOf(other)];
      return ours.length === theirs.length && ours.every((item, at) => this.#schemas(item, theirs[at]));
    }
    const same = (kind: "properties" | "patternProperties"): boolean =>
      one.object[kind].size === other.object[kind].size &&
      [...one.object[kind]].every(([name, { schema, hidden }]) => {
        const counterpart = other.object[kind].get(name);
        return hidden === counterpart?.hidden && (hidden || this.#schemas(schema, counterpart.schema));
      });
    const others = this.#schemas(one.object.additionalProperties, other.object.additionalProperties);
    return others && same("properties") && same("patternProperties");
  }

  #schemas(given: Resolved | undefined, counterpart: Resolved | undefined): boolean {
    const [one, other] = [given?.canonical, counterpart?.canonical];
    if (one === other) return true;
    if (!one || !other) return false;
    const assumed = this.#assumed.get(one) ?? new Set();
    if (assumed.has(other)) return true;
    this.#assumed.set(one, assumed.add(other));
    const isSimple = [one, other].every(({ unions, conditionals }) => unions.length + conditionals.length === 0);
    const structures = (["object", "array"] as const).filter((type) => one.types?.includes(type));
    return isSimple && heldAs(one) === heldAs(other) && structures.every((type) => this.structures(one, other, type));
  }
}

function heldAs({ types, string, number }: Resolved): string {
  return [types, string.as, string.formats.includes("date"), number.as].join();
}
