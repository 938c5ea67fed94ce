// A `oneOf` or a discriminator can refuse a value that one of its branches accepts, so comparing branches is not enough.
import type { Branch, Resolved, Tag, Union } from "../model/schema/resolved.js";
import { ambiguousPairs, areDisjoint } from "../samples/overlaps.js";
import { both, type Finding, type Flow, type Pair, rolesOf } from "./change.js";
import { declaredIn } from "./members.js";
import { canonical } from "./sameness.js";

/** The schema's unions, and those inside their branches. */
export function unionsWithin(schema: Resolved): Union[] {
  const unions = new Set(schema.unions);
  for (const { branches } of unions) for (const { own } of branches) for (const inner of own.unions) unions.add(inner);
  return [...unions];
}

export function compareOverlaps(schemas: Pair<Resolved>, flow: Flow): Finding[] {
  const { source, target } = rolesOf(schemas, flow);
  const canMatch = ({ whole }: Branch): boolean =>
    !areDisjoint(whole, source) &&
    (whole.types?.join() !== "object" ||
      [...whole.object.properties].every(
        ([name, { required }]) => !required || source.variants.some((one) => declaredIn(one, name)),
      ));
  const [known, possible] = [source, target].map(
    (schema) =>
      unionsWithin(schema)
        .flatMap(ambiguousPairs)
        .filter((pair) => pair.every(canMatch)).length,
  );
  if (!possible) {
    const isLoosened = known && unionsWithin(target).some(({ exclusive }) => !exclusive);
    const message = `a value may ${flow.sent ? "now" : "no longer"} match several branches of the union`;
    return isLoosened ? [{ level: "compatible", rule: "union-overlap", message }] : [];
  }
  const message = flow.sent
    ? "a value can now match several branches of the oneOf, which then refuses it"
    : "a value can now be one that matched several branches of the oneOf, which ruled it out";
  // Branches that might overlap before are worth a mention only with an example.
  const unproven = possible > (known ?? 0) ? "warning" : "omit";
  return [{ level: "breaking", rule: "union-overlap", message, cause: { keyword: "oneOf", unproven } }];
}

export function compareDiscriminators(schemas: Pair<Resolved>): Finding[] {
  const tags = both(schemas, (schema) =>
    unionsWithin(schema).flatMap(({ tag }) => (tag?.declared && !tag.hidden ? tag : [])),
  );
  const names = both(tags, (list) =>
    [...new Set(list.map(({ property }) => JSON.stringify(property)))].sort().join(" and "),
  );
  const finding = { level: "breaking", rule: "discriminator-changed" } as const;
  if (names.before !== names.after && names.before !== "" && names.after !== "") {
    const message = `the discriminator changed from ${names.before} to ${names.after}`;
    return [{ ...finding, message, cause: { keyword: "discriminator", unproven: "breaking" } }];
  }
  const selections = both(tags, (list) => canonical(list.map(selectionOf)));
  const message = "the discriminator now selects other branches for some values";
  return selections.before === selections.after
    ? []
    : [{ ...finding, message, cause: { keyword: "oneOf", unproven: "omit" } }];
}

function selectionOf({ cases, absent, unlisted }: Tag): unknown {
  const namesOf = (branches: Branch[]): unknown[] => branches.map(({ own }) => own.canonical.name).sort();
  return [
    [...cases].map(([value, branches]) => canonical([value, namesOf(branches)])).sort(),
    namesOf(absent),
    namesOf(unlisted),
  ];
}
