// Decides which variant of the new schema continues which variant of the old.
import { compareRanks, type Rank } from "../../runtime/data/rank.js";
import { allowingForSunset, both, type Finding, type Flow, levelOf, type Pair, pairUp } from "./change.js";
import { compareConstraints } from "./constraints.js";
import { canonical, haveSameRules, rulesOf } from "./sameness.js";
import { kindOf, type Variant } from "./variants.js";

// Looking for the most similar variant takes time in the square of their number.
const MOST_COMPARISONS = 10_000;

/** A variant with no partner gets a pair of its own, unless the other version has none of its kind at all. */
export function pairVariants(variants: Pair<Variant[]>): Partial<Pair<Variant>>[] {
  return [...new Set(variants.before.map(({ type }) => kindOf(type)))].flatMap((kind) => {
    const alike = both(variants, (list) => list.filter(({ type }) => kindOf(type) === kind));
    if (alike.after.length === 0) return [];
    if (alike.before.length + alike.after.length === 2) return [both(alike, ([only]) => only)];
    const keyed = pairUp(
      alike,
      signatureOf,
      (variant) => tagsOf(variant).join() || undefined,
      ({ name }) => name,
    );
    const lone = keyed.filter(({ before, after }) => !before || !after);
    const similar = mostSimilar(lone);
    const isTaken = ({ before, after }: Partial<Pair<Variant>>): boolean =>
      similar.some((pair) => pair.before === before || pair.after === after);
    return [...keyed.filter((pair) => !lone.includes(pair) || !isTaken(pair)), ...similar];
  });
}

/** The finding for a variant with no partner, unless it only repeats one that the other version has. */
export function loneBranch(
  { before, after }: Partial<Pair<Variant>>,
  all: Pair<Variant[]>,
  flow: Flow,
): Finding | undefined {
  const lone = before ?? after;
  if (
    !lone ||
    (before ? all.after : all.before).some(({ schema }) => haveSameRules({ before: lone.schema, after: schema }))
  )
    return undefined;
  const finding: Finding = {
    level: levelOf({ narrower: lone === before, wider: lone === after }, flow),
    rule: `union-branch-${before ? "removed" : "added"}`,
    message: `the union ${before ? "lost" : "gained"} a branch: ${labelOf(lone)}`,
    cause: { keyword: "branch", variant: lone.schema, type: lone.type },
  };
  return before ? allowingForSunset(finding, before.schema.annotations) : finding;
}

/** What tells a branch from the others, for a person. */
function labelOf(variant: Variant): string {
  const required = [...variant.schema.object.properties].filter(([, { required }]) => required).map(([name]) => name);
  const demands =
    variant.type === "object" && required.length > 0 ? ` that requires ${required.sort().join(", ")}` : "";
  return variant.name ?? (tagsOf(variant).join(", ") || `one of type ${variant.type}${demands}`);
}

/** The properties that have one value only, as `name = value`. */
export function tagsOf(variant: Variant): string[] {
  return [...constantsOf(variant)].map((tag) => tag.join(" = ")).sort();
}

function propertiesOf({ type, schema }: Variant) {
  return type === "object" ? [...schema.object.properties].filter(([, { hidden }]) => !hidden) : [];
}

function constantsOf(variant: Variant): Map<string, string> {
  const constant = propertiesOf(variant).filter(([, { schema }]) => schema.values?.length === 1);
  return new Map(constant.map(([name, { schema }]) => [name, canonical(schema.values?.[0])]));
}

/** The rules of a variant and of its members. */
function signatureOf({ schema }: Variant): string {
  const { text, inner } = rulesOf(schema);
  return [text, ...inner.map((member) => rulesOf(member).text)].join();
}

function mostSimilar(lone: Partial<Pair<Variant>>[]): Pair<Variant>[] {
  const [olds, news] = [lone.flatMap(({ before }) => before ?? []), lone.flatMap(({ after }) => after ?? [])];
  if (olds.length * news.length > MOST_COMPARISONS) return [];
  const candidates = olds.flatMap((before) =>
    news.flatMap((after) => {
      const rank = similarity({ before, after });
      return rank ? { before, after, rank } : [];
    }),
  );
  const taken = new Set<Variant>();
  return candidates
    .sort((a, b) => compareRanks(b.rank, a.rank))
    .filter(({ before, after }) => !taken.has(before) && !taken.has(after) && taken.add(before).add(after));
}

/** By the share of their properties that both have, and then by how few constraints differ. */
function similarity(variants: Pair<Variant>): Rank | undefined {
  const tags = both(variants, constantsOf);
  if ([...tags.before].some(([name, value]) => (tags.after.get(name) ?? value) !== value)) return undefined;
  const { before, after } = both(variants, (variant) => propertiesOf(variant).map(([name]) => name));
  const all = new Set([...before, ...after]).size;
  const share = all === 0 ? 1 : (before.length + after.length - all) / all;
  return share > 0 ? [share, -compareConstraints(variants).length] : undefined;
}
