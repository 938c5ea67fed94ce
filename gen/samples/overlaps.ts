// Values that fit two branches of a `oneOf`, which therefore refuses them.
import { accepts } from "../emit/validators/judge.js";
import { ALL_TYPES, includesType } from "../model/schema/allowed.js";
import { memberOf, refuses } from "../model/schema/members.js";
import type { Branch, Resolved, Union } from "../model/schema/resolved.js";
import { sampleOf, smallestOf } from "./sample.js";

const MOST_BRANCHES = 64;
const DISJOINT_DEPTH = 3;

/** The pairs of branches that one value could be tried against and be valid by, as far as their rules show. */
export function ambiguousPairs({ branches, exclusive, tag }: Union): [Branch, Branch][] {
  if (!exclusive) return [];
  const takesOthers = ({ whole }: Branch): boolean => whole.types?.some((type) => type !== "object") ?? true;
  const groups =
    tag && !tag.hidden ? [...tag.cases.values(), tag.absent, tag.unlisted, branches.filter(takesOthers)] : [branches];
  const pairs = new Map<string, [Branch, Branch]>();
  for (const group of groups) {
    const members = branches.filter((branch) => group.includes(branch)).slice(0, MOST_BRANCHES);
    for (const [at, other] of members.entries())
      for (const one of members.slice(0, at))
        pairs.set(`${branches.indexOf(one)} ${branches.indexOf(other)}`, [one, other]);
  }
  return [...pairs.values()].filter(([one, other]) => !areDisjoint(one.whole, other.whole));
}

/** Values that both branches accept, the smallest first. */
export function* commonValues([one, other]: [Branch, Branch]): Generator<unknown> {
  for (const make of [smallestOf, sampleOf]) {
    for (const schema of [one.whole.and(other.whole), one.whole, other.whole]) {
      const value = make(schema);
      if (value !== undefined && accepts(one.whole, value) && accepts(other.whole, value)) yield value;
    }
  }
}

/** `true` only where types, listed values or required properties prove that no value is valid by both. */
export function areDisjoint(left: Resolved, right: Resolved, depth = DISJOINT_DEPTH): boolean {
  return left.variants.every((one) =>
    right.variants.every((other) => {
      const values = one.values ?? other.values;
      if (values) return !values.some((value) => accepts(one, value) && accepts(other, value));
      const shared = ALL_TYPES.filter((type) => includesType(one.types, type) && includesType(other.types, type));
      return shared.every(
        (type) => type === "object" && depth > 0 && (clashes(one, other, depth) || clashes(other, one, depth)),
      );
    }),
  );
}

/** Whether one object requires a property that the other cannot have. */
function clashes(one: Resolved, other: Resolved, depth: number): boolean {
  return [...one.object.properties].some(([name, { required, schema }]) => {
    const member = required ? memberOf(other, name) : undefined;
    return required && (member ? areDisjoint(schema, member, depth - 1) : refuses(other.object, name));
  });
}
