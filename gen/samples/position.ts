// A place in a value, with the values worth trying there. The tree of them grows on demand.
import { type Fields, isRecord, recordOf } from "../../runtime/data/record.js";
import { includesType } from "../model/schema/allowed.js";
import { type Key, memberOf } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { describesOthers, listFor, objectFor, otherNames } from "./containers.js";
import { type RuleEdge, ruleEdges } from "./rule-edges.js";
import { makeSmallest, sampleOf, smallestOf } from "./sample.js";
import { isReadable } from "./strings.js";

const MOST_GUIDES = 48;

export interface SampleOptions {
  /** The name of the parameter or property, which hints at what would be plausible. */
  name?: string;
  /** Other schemas for the same value, at whose rules values are made too. */
  guides?: readonly Resolved[];
}

export function positionsOf(schema: Resolved, { name = "", guides = [] }: SampleOptions): Position[] {
  return schema.variants.map((variant) => new Position(variant, guides, name));
}

/** One variant of the schema of a place. */
export class Position {
  readonly variant: Resolved;
  readonly name: string;
  readonly #guides: Resolved[];
  readonly #members = new Map<Key, Position[]>();
  #edges: RuleEdge[] | undefined;

  constructor(variant: Resolved, guides: readonly Resolved[], name: string) {
    this.variant = variant;
    this.name = name;
    this.#guides = withSubschemas([variant, ...guides]);
  }

  get edges(): RuleEdge[] {
    if (this.#edges) return this.#edges;
    const seen = new Set<string>();
    const isNew = (text: string): boolean => !seen.has(text) && Boolean(seen.add(text));
    this.#edges = [...ruleEdges(this.variant, this.#guides, this.name)].filter(
      ([, value]) => value !== undefined && isReadable(value, this.variant.string) && isNew(JSON.stringify(value)),
    );
    return this.#edges;
  }

  /** The names of the properties that are worth trying. */
  get names(): string[] {
    if (!includesType(this.variant.types, "object") || this.variant.values) return [];
    const names = this.#guides.flatMap(({ object }) => [
      ...object.properties.keys(),
      ...(describesOthers(object) ? otherNames(object, 0, makeSmallest) : []),
    ]);
    return [...new Set(names)].filter((name) => memberOf(this.variant, name));
  }

  /** The same for items. */
  get indexes(): number[] {
    const isList = includesType(this.variant.types, "array") && !this.variant.values;
    const lists = isList ? this.#guides.filter(({ types }) => types?.includes("array")) : [];
    const length = Math.max(0, ...lists.map(({ array }) => array.prefixItems.length + 1));
    return Array.from({ length }, (_, index) => index);
  }

  member(key: Key): Position[] {
    let positions = this.#members.get(key);
    if (!positions) {
      const schema = memberOf(this.variant, key);
      const guides = this.#guides.flatMap((guide) => [
        ...(guide === this.variant ? [] : [memberOf(guide, key) ?? []].flat()),
        ...(typeof key === "number" ? guide.array.contains.map((contains) => contains.schema) : []),
      ]);
      positions = schema ? positionsOf(schema, { name: typeof key === "string" ? key : this.name, guides }) : [];
      this.#members.set(key, positions);
    }
    return positions;
  }
}

/** The schemas, and those inside them that test the very same value. */
function withSubschemas(schemas: Resolved[]): Resolved[] {
  const reached = new Set(schemas);
  for (const { not, conditionals, unions } of reached) {
    const outcomes = conditionals.flatMap((conditional) => [conditional.if, conditional.then, conditional.else]);
    // Only the whole of a branch has the values by which a discriminator selects it.
    const branches = unions.flatMap(({ branches, tag }) =>
      branches.map((one) => (tag?.declared ? one.whole : one.own)),
    );
    for (const schema of [...not, ...outcomes, ...branches]) if (reached.size < MOST_GUIDES) reached.add(schema);
  }
  return [...reached].filter(({ acceptsAnything }) => !acceptsAnything);
}

/** Objects or lists of the variant in which to put a member, the smallest first. */
export function* holdersOf(variant: Resolved, key: Key): Generator<Holder> {
  for (const index of [0, 1]) {
    const slot = { name: "", index, depth: 1, full: false };
    if (typeof key === "number") {
      // With one more item, a list that `contains` something still does.
      const minItems = Math.max(variant.array.minItems ?? 0, key + 1 + index);
      const list = listFor({ ...variant.array, minItems }, slot, makeSmallest);
      if (list && key < list.length) yield index === 0 ? list : list.toReversed();
      continue;
    }
    const least = objectFor(variant, slot, makeSmallest, { required: [key] });
    if (least) yield least;
    for (const make of [smallestOf, sampleOf]) {
      for (const schema of [variant, ...variant.refinements.map((refinement) => refinement.schema)]) {
        const object = make(schema, "", index);
        if (isRecord(object)) yield object;
      }
    }
  }
}

type Holder = Fields | unknown[];

export function withMember(holder: Holder, key: Key, member: unknown): Holder {
  return Array.isArray(holder)
    ? holder.with(Number(key), member)
    : recordOf([...Object.entries(holder), [String(key), member]]);
}
