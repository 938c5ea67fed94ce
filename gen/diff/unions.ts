// Decides which variant of the new schema continues which variant of the old.
import type { JsonType } from "../load/document.js";
import type { Direction } from "../model/api.js";
import { both, type Pair, pairUp } from "./change.js";
import { compareConstraints, type Shift } from "./constraints.js";
import { signatureOf, type Variant, type Variants } from "./variants.js";

export interface Matched {
  pairs: Pair<Variant>[];
  shifts: Shift[];
}

type Which = keyof Pair<unknown>;

const KINDS: JsonType[][] = [["object"], ["array"], ["string"], ["number", "integer"], ["boolean"]];
// Looking for the most similar branch takes time in the square of their number.
const MOST_COMPARISONS = 10_000;

export function matchVariants(variants: Pair<Variant[]>, sides: Pair<Variants>, direction: Direction): Matched {
  const matched: Matched = { pairs: [], shifts: compareTypes(variants) };
  for (const kind of KINDS) {
    const same = both(variants, (list) => pooled(list.filter(({ type }) => kind.includes(type))));
    const [[before], [after]] = [same.before, same.after];
    if (!before || !after) continue;
    if (same.before.length + same.after.length === 2) matched.pairs.push({ before, after });
    else new Branches(sides, direction).match(same, matched);
  }
  return matched;
}

function compareTypes(variants: Pair<Variant[]>): Shift[] {
  const types = both(variants, (list) => [...new Set(list.map(({ type }) => type))].filter((type) => type !== "null"));
  const lacks = (all: JsonType[], some: JsonType[]): boolean =>
    some.some((type) => !all.includes(type) && !(type === "integer" && all.includes("number")));
  const [narrower, wider] = [lacks(types.after, types.before), lacks(types.before, types.after)];
  const nullable = both(variants, (list) => list.some(({ type }) => type === "null"));
  const isAny = both(variants, (list) => list.some(({ untyped }) => untyped));
  const shown = (which: Which): string =>
    isAny[which] ? "any" : types[which].join(" or ") || (nullable[which] ? "null" : "nothing");

  const shifts: Shift[] = [];
  if (narrower || wider)
    shifts.push({
      rule: "type-changed",
      message: `the type changed from ${shown("before")} to ${shown("after")}`,
      narrower,
      wider,
    });
  if (nullable.before === nullable.after || (shifts.length > 0 && (isAny.before || isAny.after))) return shifts;
  return nullable.after
    ? [...shifts, { rule: "null-added", message: "the value can now be null", wider: true }]
    : [...shifts, { rule: "null-removed", message: "the value can no longer be null", narrower: true }];
}

/** A union of constants is an enum. */
function pooled(variants: Variant[]): Variant[] {
  const [first, ...others] = variants.filter(({ values }) => values);
  if (!first || others.length === 0) return variants;
  const values = [...new Set([first, ...others].flatMap((variant) => variant.values ?? []))];
  return [{ ...first, values }, ...variants.filter((variant) => !variant.values)];
}

/** What tells one branch of a union from the others. */
interface Branch {
  which: Which;
  variant: Variant;
  name: string | undefined;
  properties: string[];
  /** The properties that have one value only, as `name=value`. */
  tags: Map<string, string>;
}

class Branches {
  readonly #sides: Pair<Variants>;
  readonly #direction: Direction;

  constructor(sides: Pair<Variants>, direction: Direction) {
    this.#sides = sides;
    this.#direction = direction;
  }

  match(variants: Pair<Variant[]>, { pairs, shifts }: Matched): void {
    const branches = {
      before: variants.before.map((variant) => this.#branchOf(variant, "before")),
      after: variants.after.map((variant) => this.#branchOf(variant, "after")),
    };
    const keyed = pairUp(
      branches,
      textOf,
      ({ tags }) => [...tags].sort().join() || undefined,
      ({ name }) => name,
    );
    const lone = keyed.flatMap(({ before, after }) => (before && after ? [] : (before ?? after ?? [])));
    const similar = mostSimilar(lone);
    for (const { before, after } of [...keyed, ...similar])
      if (before && after) pairs.push({ before: before.variant, after: after.variant });

    const paired = new Set(similar.flatMap(({ before, after }) => [before, after]));
    for (const branch of lone.filter((each) => !paired.has(each))) {
      const isNew = branch.which === "after";
      if (branches[isNew ? "before" : "after"].some((other) => covers(other, branch))) continue;
      const label =
        branch.name ??
        ([...branch.tags].map((tag) => tag.join(" = ")).join(", ") || `one of type ${branch.variant.type}`);
      if (isNew)
        shifts.push({ rule: "union-branch-added", message: `the union gained a branch: ${label}`, wider: true });
      else shifts.push({ rule: "union-branch-removed", message: `the union lost a branch: ${label}`, narrower: true });
    }
  }

  #branchOf(variant: Variant, which: Which): Branch {
    const side = this.#sides[which];
    const properties =
      variant.type === "object" ? side.propertiesOf(variant, this.#direction) : new Map<string, never>();
    const tags = new Map<string, string>();
    for (const [name, schemas] of properties) {
      const nodes = schemas.flatMap((schema) => side.index.conjuncts(schema));
      const only = nodes.find((node) => "const" in node || node.enum?.length === 1);
      if (only) tags.set(name, JSON.stringify(only.enum?.length === 1 ? only.enum[0] : only.const));
    }
    return { which, variant, name: side.nameOf(variant), properties: [...properties.keys()], tags };
  }
}

/** The branch's own text. The union that it stands in changes with every other branch, and is left out. */
function textOf({ variant }: Branch): string {
  const own = variant.nodes.map(({ oneOf: _one, anyOf: _any, allOf: _all, discriminator: _by, ...rest }) =>
    signatureOf(rest),
  );
  return [variant.type, variant.values, ...own.filter((text) => text !== "{}")].join();
}

function mostSimilar(lone: Branch[]): Pair<Branch>[] {
  const [olds, news] = [lone.filter(({ which }) => which === "before"), lone.filter(({ which }) => which === "after")];
  if (olds.length * news.length > MOST_COMPARISONS) return [];
  const candidates = olds.flatMap((before) =>
    news.map((after) => ({ before, after, score: similarity(before, after) })),
  );
  const taken = new Set<Branch>();
  return candidates
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .filter(({ before, after }) => !taken.has(before) && !taken.has(after) && taken.add(before).add(after));
}

function similarity(a: Branch, b: Branch): number {
  if ([...a.tags].some(([name, value]) => (b.tags.get(name) ?? value) !== value)) return 0;
  const all = new Set([...a.properties, ...b.properties]).size;
  if (all === 0) return 1 / (1 + compareConstraints({ before: a.variant, after: b.variant }).length);
  return (a.properties.length + b.properties.length - all) / all;
}

/** Whether one branch plainly accepts every value of another, so that the other makes no difference. */
function covers({ variant: wide }: Branch, { variant: narrow }: Branch): boolean {
  const hasParts = wide.nodes.some((node) =>
    Object.keys(node).some((keyword) => /properties|items|required|^not$|^if$/i.test(keyword)),
  );
  if (hasParts || (wide.type === "integer" && narrow.type === "number")) return false;
  return !compareConstraints({ before: narrow, after: wide }).some(({ narrower }) => narrower);
}
