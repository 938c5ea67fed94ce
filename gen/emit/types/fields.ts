// The properties that the type of an object shows, and whether one object type can extend another.
import { includesType } from "../../model/schema/allowed.js";
import type { Resolved } from "../../model/schema/resolved.js";
import type { View } from "./views.js";

export interface Field {
  /** A value has the type of one of these. There are none where the property is hidden. */
  schemas: Resolved[];
  required: boolean;
}

const known = new WeakMap<Resolved, Map<string, Field>>();

/** What only `then`, `else` or `dependentSchemas` declares is optional. */
export function fieldsOf(schema: Resolved, { direction }: View): Map<string, Field> {
  let fields = known.get(schema);
  if (fields) return fields;
  fields = new Map();
  for (const form of formsOf(schema)) {
    for (const [name, property] of form.object.properties) {
      const required = form === schema && (property.required || (!!property.isTag && direction === "response"));
      const field = fields.get(name) ?? { schemas: [], required };
      const own = form === schema ? undefined : schema.object.properties.get(name)?.schema;
      if (property.hidden) field.required = false;
      else if (!own || widens(property.schema, own)) field.schemas.push(property.schema);
      fields.set(name, field);
    }
  }
  known.set(schema, fields);
  return fields;
}

/** The schema, and all that its conditions may make of it. */
function formsOf(schema: Resolved): Resolved[] {
  if (schema.conditionals.length === 0) return [schema];
  const below = (refined: Resolved): Resolved[] => [
    refined,
    ...refined.refinements.flatMap((one) => below(one.schema)),
  ];
  // A refinement that is its own condition is a branch of a union, and has a type of its own.
  return [schema, ...schema.refinements.flatMap((one) => (one.when === one.schema ? [] : below(one.schema)))];
}

/** The schema, and those of its forms whose values its own type may not cover. */
export function refinedForms(schema: Resolved): Resolved[] {
  return formsOf(schema).filter((form) => form === schema || widens(form, schema));
}

/** A refinement allows fewer values, but a program may hold them differently, or see more of their properties. */
function widens(refined: Resolved, own: Resolved): boolean {
  if (refined.canonical === own.canonical || own.acceptsAnything) return false;
  return !isScalar(refined) || !isHeldAlike(refined, own);
}

export function isScalar({ types }: Resolved): boolean {
  return !includesType(types, "object") && !includesType(types, "array");
}

function isHeldAlike(a: Resolved, b: Resolved): boolean {
  const forms = ({ variants }: Resolved): Set<string> =>
    new Set(variants.flatMap(({ string, number }) => [string.as, number.as === "bigint" ? "bigint" : "number"]));
  const allowed = forms(b);
  return [...forms(a)].every((form) => allowed.has(form));
}

/** The schemas of the properties that have no field, or `undefined` where the type has no index signature. */
export function restOf({ object }: Resolved): Resolved[] | undefined {
  const patterns = [...object.patternProperties.values()].flatMap(({ schema, hidden }) => (hidden ? [] : schema));
  const rest = [...patterns, ...(object.additionalProperties ? [object.additionalProperties] : [])];
  return rest.length > 0 || object.properties.size === 0 ? rest : undefined;
}

export function objectVariants({ variants }: Resolved): Resolved[] {
  return variants.filter(({ types }) => includesType(types, "object"));
}

/** Whether the field, which has all the rules of `inherited`, adds nothing to its type. */
export function repeats(field: Field, inherited: Field | undefined): boolean {
  if (!inherited || (field.required && !inherited.required) || !narrows(field, inherited)) return false;
  return field.schemas.every((schema, at) => {
    const other = inherited.schemas[at];
    const outline = ({ types, values }: Resolved): string => `${types} ${values?.length}`;
    return other && (schema.canonical === other.canonical || outline(schema) === outline(other));
  });
}

/** Whether intersecting the two gives the type of `field`. Objects and arrays would intersect badly, so must be equal. */
export function narrows(field: Field | undefined, inherited: Field): boolean {
  if (!field || (inherited.required && !field.required)) return false;
  if (field.schemas.length === 0 || inherited.schemas.length === 0)
    return field.schemas.length === inherited.schemas.length;
  return field.schemas.every((schema) =>
    inherited.schemas.some(
      (other) =>
        schema.canonical === other.canonical ||
        other.acceptsAnything ||
        (isScalar(schema) && isHeldAlike(schema, other)),
    ),
  );
}

/** Whether the type of `schema` can be written as that of `base`, intersected with more. */
export function canExtend(schema: Resolved, base: Resolved, view: View): boolean {
  const extendsVariant = (variant: Resolved, inherited: Resolved): boolean => {
    const [fields, inheritedFields] = [fieldsOf(variant, view), fieldsOf(inherited, view)];
    for (const [name, field] of inheritedFields) if (!narrows(fields.get(name), field)) return false;
    const [rest, inheritedRest] = [restOf(variant), restOf(inherited)];
    if (!inheritedRest) return true;
    // The compiler holds added properties to the index signature of the base.
    if (isOpen(inheritedRest)) return rest !== undefined && isOpen(rest);
    return isSameRest(rest, inheritedRest) && fields.size === inheritedFields.size;
  };
  const variants = objectVariants(schema);
  return objectVariants(base).every((inherited) =>
    base.unions.length > 0
      ? variants.some((variant) => extendsVariant(variant, inherited))
      : variants.every((variant) => extendsVariant(variant, inherited)),
  );
}

export function isOpen(rest: readonly Resolved[]): boolean {
  return rest.some(({ types }) => !types);
}

export function isSameRest(rest: readonly Resolved[] | undefined, other: readonly Resolved[]): boolean {
  return rest?.length === other.length && rest.every((one, at) => one.canonical === other[at]?.canonical);
}
