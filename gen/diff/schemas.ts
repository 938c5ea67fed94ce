// Compares the old and the new schema of each value. Every pair of schemas is compared once, whatever number of paths
// and cycles lead to it.
import type { Schema } from "../load/reading/document.js";
import type { Key } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { areDisjoint } from "../samples/overlaps.js";
import { compareAnnotations } from "./annotations.js";
import { both, type Finding, type Flow, levelOf, type Pair, rolesOf, type Shift, type Side } from "./change.js";
import { changedRefinements, compareConditions } from "./conditions.js";
import { compareConstraints } from "./constraints.js";
import { compareItems, compareProperties } from "./members.js";
import { compareDiscriminators, compareOverlaps } from "./overlaps.js";
import { areUnchanged, haveSameRules, labelsOf } from "./sameness.js";
import { loneBranch, pairVariants, tagsOf } from "./unions.js";
import { compareTypes, compareValues, contentsOf, kindOf, type Variant } from "./variants.js";

/** One value, or one variant of it, in both versions. */
export interface Comparison {
  /** Of the schema, where it has one. */
  name?: string;
  schemas: Pair<Resolved>;
  flow: Flow;
  findings: Finding[];
  inner: Link[];
}

export interface Link {
  /** How a path leads from a value to the inner one: `.title`, `[]`. */
  step: string;
  /** Absent where the inner comparison is of the same value. */
  key?: Key;
  comparison: Comparison;
}

export class SchemaComparer {
  /** For each named schema, those of the new version that stand where it stood. */
  readonly successors = new Map<string, Set<string>>();
  readonly #sides: Pair<Side>;
  readonly #ids = new Map<Resolved, number>();
  readonly #comparisons = new Map<string, Comparison>();
  // A queue, because chains of references run deeper than the stack.
  readonly #unfinished: (() => void)[] = [];
  /** Steps that must wait until every comparison that has begun is complete. */
  readonly #deferred: (() => void)[] = [];
  readonly #harmless = new Set<Comparison>();

  constructor(sides: Pair<Side>) {
    this.#sides = sides;
  }

  compare({ before, after }: Pair<Schema>, flow: Flow): Comparison {
    const schemas = {
      before: this.#sides.before.api.resolve(before, flow.direction),
      after: this.#sides.after.api.resolve(after, flow.direction),
    };
    const comparison = this.#value(schemas, flow);
    while (this.#unfinished.length + this.#deferred.length > 0) (this.#unfinished.pop() ?? this.#deferred.pop())?.();
    return comparison;
  }

  #once(kind: string, schemas: Pair<Resolved>, flow: Flow, fill: (comparison: Comparison) => void): Comparison {
    const ids = both(schemas, (schema) => this.#ids.get(schema) ?? this.#ids.set(schema, this.#ids.size).size - 1);
    const key = `${kind} ${flow.sent} ${ids.before} ${ids.after}`;
    const known = this.#comparisons.get(key);
    if (known) return known;
    const comparison: Comparison = { schemas, flow, findings: [], inner: [] };
    this.#comparisons.set(key, comparison);
    if (!areUnchanged(schemas)) this.#unfinished.push(() => fill(comparison));
    return comparison;
  }

  #value(written: Pair<Resolved>, flow: Flow): Comparison {
    const schemas = both(written, unwrapped);
    this.#noteSuccessor(both(written, ({ reference }) => reference?.name));
    return this.#once("value", schemas, flow, (comparison) => {
      const contents = both(schemas, contentsOf);
      const variants = both(contents, (each) => each.variants);
      comparison.name = schemas.after.name;
      addShifts(comparison, [...compareTypes(contents), ...compareValues(contents)]);
      comparison.findings.push(...compareAnnotations(schemas, flow));
      if (!haveSameRules(schemas))
        comparison.findings.push(...compareDiscriminators(schemas), ...compareOverlaps(schemas, flow));
      for (const pair of pairVariants(variants)) this.#branch(pair, variants, comparison);
    });
  }

  #branch(pair: Partial<Pair<Variant>>, all: Pair<Variant[]>, outer: Comparison): void {
    const { before, after } = pair;
    const { flow } = outer;
    const tags = after && all.after.length > 1 ? tagsOf(after) : [];
    const link = before &&
      after && {
        step: tags.length > 0 ? `(${tags.join(", ")})` : "",
        comparison: this.#variant({ before, after }, flow),
      };
    const finding = link ? undefined : loneBranch(pair, all, flow);
    if (link) outer.inner.push(link);
    if (finding) outer.findings.push(finding);

    // A variant that has lost values, or has no partner, is still safe if any other branch takes all that it did.
    const { source, target: partner } = rolesOf({ before, after }, flow);
    const others = rolesOf(all, flow).target.filter(
      (other) => other !== partner && source && kindOf(other.type) === kindOf(source.type),
    );
    if (!source || others.length === 0) return;
    this.#deferred.push(() => {
      if (link && this.#isHarmless(link.comparison)) return;
      const comparisons = others
        .filter(({ schema }) => !areDisjoint(schema, source.schema))
        .map((other) =>
          this.#variant(flow.sent ? { before: source, after: other } : { before: other, after: source }, flow),
        );
      this.#deferred.push(() => {
        if (!comparisons.some((comparison) => this.#isHarmless(comparison))) return;
        outer.inner = outer.inner.filter((other) => other !== link);
        outer.findings = outer.findings.filter((other) => other !== finding);
      });
    });
  }

  /** Whether it leads to compatible changes alone. */
  #isHarmless(comparison: Comparison): boolean {
    const reached = new Set([comparison]);
    for (const { findings, inner } of reached) {
      if (findings.some(({ level }) => level !== "compatible")) return false;
      for (const link of inner) if (!this.#harmless.has(link.comparison)) reached.add(link.comparison);
    }
    for (const each of reached) this.#harmless.add(each);
    return true;
  }

  #variant(variants: Pair<Variant>, flow: Flow): Comparison {
    const schemas = both(variants, ({ schema }) => schema);
    const { type, name } = variants.after;
    return this.#once(`${variants.before.type} ${type}`, schemas, flow, (comparison) => {
      comparison.name = name;
      this.#noteSuccessor(both(variants, (variant) => variant.name));
      addShifts(comparison, [...compareConstraints(variants), ...compareConditions(variants)]);
      for (const refined of changedRefinements(schemas))
        comparison.inner.push({ step: "", comparison: this.#value(refined, flow) });
      if (type !== "object" && type !== "array") return;
      const constant = (schema: boolean): Resolved => this.#sides.after.api.resolve(schema, flow.direction);
      const { findings, inner } = type === "array" ? compareItems(schemas) : compareProperties(schemas, flow, constant);
      comparison.findings.push(...findings);
      for (const { step, key, schemas: members } of inner)
        comparison.inner.push({ step, key, comparison: this.#value(members, flow) });
    });
  }

  #noteSuccessor({ before, after }: Pair<string | undefined>): void {
    if (before !== undefined && after !== undefined)
      this.successors.set(before, (this.successors.get(before) ?? new Set<string>()).add(after));
  }
}

/** A bare reference counts as its target, so that a change in a named schema is found once. */
function unwrapped(schema: Resolved): Resolved {
  const { reference } = schema;
  return reference && labelsOf(reference) === labelsOf(schema) ? unwrapped(reference) : schema;
}

function addShifts({ findings, flow }: Comparison, shifts: Shift[]): void {
  findings.push(
    ...shifts.map(({ narrower, wider, ...finding }) => ({ level: levelOf({ narrower, wider }, flow), ...finding })),
  );
}
