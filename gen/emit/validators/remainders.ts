// `additionalProperties`, `items` and their `unevaluated` kin: what they apply to is what no subschema has claimed.
import type { Schema, SchemaObject } from "../../load/document.js";
import { ALONE } from "./hidden.js";
import { type Claim, compact, type Remainder } from "./rule.js";
import type { Scope, Site } from "./scope.js";

export function otherFields(node: SchemaObject, scope: Scope, site: Site): Remainder | undefined {
  const schema = node.additionalProperties ?? node.unevaluatedProperties ?? true;
  const check = scope.checkOfValue(schema, { hint: `${site.hint}Value`, company: ALONE });
  if (!check) return undefined;
  const declared = ({ properties = {}, patternProperties = {} }: SchemaObject): Claim =>
    compact({ names: Object.keys(properties), patterns: Object.keys(patternProperties) });
  if (node.additionalProperties !== undefined) return { check, claims: [declared(node)] };
  const claims = claimsWithin(node, scope, site, (part) =>
    part !== node && (part.additionalProperties ?? part.unevaluatedProperties) !== undefined
      ? { everything: true }
      : declared(part),
  );
  return claims && { check, claims };
}

export function otherItems(node: SchemaObject, scope: Scope, site: Site): Remainder | undefined {
  const company = scope.hidden.below(site.company, (other) => other.items);
  const check = scope.checkOfValue(node.items ?? node.unevaluatedItems ?? true, { hint: `${site.hint}Item`, company });
  if (!check) return undefined;
  if (node.items !== undefined) return { check, claims: [compact({ count: node.prefixItems?.length })] };
  const claims = claimsWithin(node, scope, site, (part) => {
    if (part !== node && (part.items ?? part.unevaluatedItems) !== undefined) return { everything: true };
    const match = { hint: `${site.hint}Match`, company: ALONE };
    const matching = part.contains === undefined ? undefined : scope.check(part.contains, match);
    return compact({ count: part.prefixItems?.length, matching });
  });
  return claims && { check, claims };
}

/** The claims of a schema and of all that applies with it, or `undefined` where they surely leave nothing over. */
function claimsWithin(
  root: SchemaObject,
  scope: Scope,
  site: Site,
  claimOf: (node: SchemaObject) => Claim,
): Claim[] | undefined {
  const claims = new Map<string, Claim>();
  const visit = (schema: Schema, conditions: Schema[]): void => {
    for (const node of scope.index.conjuncts(schema)) {
      const claim = claimOf(node);
      if (Object.keys(claim).length > 0) {
        const context = { hint: `${site.hint}Case`, company: [root, ...site.company] };
        if (conditions.length > 0) claim.when = scope.check({ allOf: conditions }, context);
        claims.set(JSON.stringify(claim), claim);
      }
      for (const [branch, condition] of conditionalParts(node)) visit(branch, [...conditions, condition]);
    }
  };
  visit(root, []);
  return [...claims.values()].some(({ everything, when }) => everything && !when) ? undefined : [...claims.values()];
}

/** The subschemas whose claims count only for some values, each with a schema for those values. */
function conditionalParts(node: SchemaObject): [part: Schema, condition: Schema][] {
  const chosen = node.oneOf ?? node.anyOf;
  const branches = [node.oneOf ?? [], node.anyOf ?? []].flatMap((union) =>
    union.map((branch, at): [Schema, Schema] => [branch, (union === chosen && selector(node, branch, at)) || branch]),
  );
  const dependents = Object.entries(node.dependentSchemas ?? {}).map(([name, part]): [Schema, Schema] => [
    part,
    { required: [name] },
  ]);
  if (node.if === undefined) return [...branches, ...dependents];
  return [
    ...branches,
    ...dependents,
    [node.if, node.if],
    [node.then ?? true, node.if],
    [node.else ?? true, { not: node.if }],
  ];
}

/** Under a discriminator, a branch has no claim on a value whose tag selects another. */
function selector({ discriminator }: SchemaObject, branch: Schema, position: number): Schema | undefined {
  if (!discriminator) return undefined;
  const { propertyName, mapping } = discriminator;
  const tagged = (values: string[]): Schema => ({
    required: [propertyName],
    properties: { [propertyName]: { enum: values } },
  });
  const own = Object.keys(mapping).filter((value) => mapping[value] === position);
  return { anyOf: [tagged(own), { allOf: [{ not: tagged(Object.keys(mapping)) }, branch] }] };
}
