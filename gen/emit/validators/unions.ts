// Turns a union into a choice: by the value's type, then by a tag property, and only then by trying each branch that
// is left. So a valid value meets one branch, and an invalid one gets that branch's errors.
import type { Primitive } from "../../../runtime/data/shape.js";
import type { Discriminator, Schema } from "../../load/document.js";
import { KINDS, listedValues } from "./facts.js";
import { type Check, compact, type Kind, type Rule, type TagSwitch } from "./rule.js";
import type { Scope, Site } from "./scope.js";

// Branches that leave a tag open are tried for each of its values, so with many of them it is of little use.
const MOST_OPEN_BRANCHES = 3;

interface Union {
  branches: Schema[];
  /** `oneOf` rather than `anyOf`. */
  exclusive: boolean;
  discriminator?: Discriminator | undefined;
}

export class UnionPlanner {
  readonly #scope: Scope;
  readonly #site: Site;
  readonly #union: Union;

  constructor(scope: Scope, union: Union, site: Site) {
    this.#scope = scope;
    this.#union = union;
    this.#site = site;
  }

  rule(): Rule {
    const { branches } = this.#union;
    const values = this.#enumeration();
    if (values) return { enum: values };
    const groups = group(KINDS.map((kind): [Kind, number[]] => [kind, this.#positions(kind)]));
    const byKind = groups.map(([kinds, positions]): [Kind[], Rule] => {
      const byTag = kinds.includes("object") ? this.#tagSwitch(positions) : undefined;
      const rest = this.#trial(positions);
      if (!byTag) return [kinds, rest];
      if (kinds.length === 1) return [kinds, { type: "object", byTag }];
      const others = kinds.filter((kind) => kind !== "object");
      const objects = this.#define({ type: "object", byTag }, "Object");
      return [
        kinds,
        {
          byKind: [
            [["object"], objects],
            [others, this.#define(rest, "Other")],
          ],
        },
      ];
    });
    const [first] = byKind;
    if (!first || branches.length === 0) return { never: true };
    if (byKind.length === 1) return first[1];
    return { byKind: byKind.map(([kinds, rule]) => [kinds, this.#define(rule, `As ${kinds[0]}`)]) };
  }

  /** Authors write an enumeration as a union of constants in order to describe each value. */
  #enumeration(): unknown[] | undefined {
    const { branches, exclusive } = this.#union;
    const isBare = (branch: Schema): boolean =>
      typeof branch === "object" &&
      Object.keys(branch).every((key) => /^(const|title|description|deprecated)$/.test(key));
    const values = branches.flatMap((branch) => (typeof branch === "object" && listedValues(branch)) || []);
    const distinct = new Set(values).size === values.length && values.every((value) => typeof value !== "object");
    return branches.every(isBare) && values.length === branches.length && (distinct || !exclusive) && values.length > 0
      ? values
      : undefined;
  }

  #positions(kind: Kind): number[] {
    return this.#union.branches.flatMap((branch, at) => (this.#scope.facts.kinds(branch).includes(kind) ? [at] : []));
  }

  #branch(position: number): Schema {
    return this.#union.branches[position] ?? true;
  }

  #define(rule: Rule, suffix: string): Check {
    return this.#scope.define(rule, `${this.#site.hint} ${suffix}`);
  }

  #trial(positions: number[], exclusive = this.#union.exclusive): Rule {
    const { hint, company } = this.#site;
    const checks = positions.map((at) =>
      this.#scope.check(this.#branch(at), { hint: `${hint}Option${at + 1}`, company }),
    );
    if (checks.length === 1) return { all: checks };
    return exclusive && !this.#mayBlur(positions) ? { one: checks } : { any: [...new Set(checks)] };
  }

  /** Validators see a file as a string and never see a hidden property, so these cannot tell branches apart. */
  #mayBlur(positions: number[]): boolean {
    const { index, hidden, facts } = this.#scope;
    const branches = positions.map((at) => this.#branch(at));
    const required = new Set(
      branches.flatMap((branch) => index.conjuncts(branch).flatMap((node) => node.required ?? [])),
    );
    return (
      branches.some((branch) => this.#scope.isFile(branch)) ||
      [...required].some(
        (name) =>
          hidden.hides([...branches, ...this.#site.company], name) &&
          !branches.every((branch) => facts.requires(branch, name)),
      )
    );
  }

  #tagSwitch(positions: number[]): TagSwitch | undefined {
    const { discriminator } = this.#union;
    const declared = discriminator && this.#travels(discriminator.propertyName, positions) ? discriminator : undefined;
    const property = declared?.propertyName ?? this.#bestTag(positions);
    if (property === undefined) return undefined;

    const selections = this.#selections(property, positions, declared);
    const among = (chosen: number[], suffix: string, exclusive?: boolean): Check | undefined =>
      chosen.length > 0 ? this.#define(this.#trial(chosen, exclusive), suffix) : undefined;
    const selectable = new Set(declared && [...selections.values()].flat());
    const open = this.#openOn(property, positions).filter((at) => !selectable.has(at));
    const fallback = declared?.defaultMapping === undefined ? undefined : [declared.defaultMapping];
    const untagged = positions.filter((at) => !this.#scope.facts.requires(this.#branch(at), property));
    return compact({
      property,
      cases: group([...selections]).map(([values, chosen]): [Primitive[], Check] => [
        values,
        this.#define(this.#trial(chosen, this.#union.exclusive && !declared), String(values[0])),
      ]),
      absent: among(fallback ?? untagged, "Untagged"),
      other: among(fallback ?? open, "Unlisted"),
    });
  }

  /** The branches that each value of the tag leads to. */
  #selections(property: string, positions: number[], declared?: Discriminator): Map<Primitive, number[]> {
    const selections = new Map<Primitive, number[]>();
    const select = (value: Primitive, at: number): void => {
      selections.set(value, [...new Set(selections.get(value)).add(at)]);
    };
    for (const [text, at] of Object.entries(declared?.mapping ?? {})) {
      for (const value of readingsOf(text)) select(value, at);
    }
    const mapped = new Set(selections.keys());
    for (const at of positions) {
      const values = this.#tags(at).get(property) ?? [];
      // A list that all branches inherit says less than the mapping does.
      for (const value of values) if (values.length === 1 || !mapped.has(value)) select(value, at);
    }
    const open = declared ? [] : this.#openOn(property, positions);
    for (const value of selections.keys()) for (const at of open) select(value, at);
    return selections;
  }

  #tags(position: number): Map<string, Primitive[]> {
    return this.#scope.facts.tags(this.#branch(position));
  }

  /** The branches in which the property may have any value. */
  #openOn(property: string, positions: number[]): number[] {
    return positions.filter((at) => !this.#tags(at).has(property));
  }

  /** The property whose value leaves the fewest branches to try. */
  #bestTag(positions: number[]): string | undefined {
    const properties = positions.slice(0, MOST_OPEN_BRANCHES + 1).flatMap((at) => [...this.#tags(at).keys()]);
    let best: { property?: string; left: number } = { left: positions.length };
    for (const property of new Set(properties)) {
      if (this.#openOn(property, positions).length > MOST_OPEN_BRANCHES) continue;
      const selections = [...this.#selections(property, positions).values()];
      const left = selections.reduce((sum, chosen) => sum + chosen.length, 0) / selections.length;
      if (left < best.left && this.#travels(property, positions)) best = { property, left };
    }
    return best.property;
  }

  #travels(property: string, positions: number[]): boolean {
    const { hidden } = this.#scope;
    return (
      !hidden.hides(this.#site.company, property) && !positions.some((at) => hidden.mayHide(this.#branch(at), property))
    );
  }
}

/** A mapping's keys are text, even where the property holds a number or a boolean. */
function readingsOf(text: string): Primitive[] {
  return /^(-?[1-9]\d*|0|true|false)$/.test(text) ? [text, JSON.parse(text)] : [text];
}

/** Gathers the keys that lead to the same branches, and drops those that lead to none. */
function group<Key>(entries: [Key, number[]][]): [Key[], number[]][] {
  const groups = new Map<string, [Key[], number[]]>();
  for (const [key, positions] of entries.filter(([, positions]) => positions.length > 0)) {
    const found = groups.get(positions.join()) ?? [[], positions];
    found[0].push(key);
    groups.set(positions.join(), found);
  }
  return [...groups.values()];
}
