// Compares the old and the new schema of each value. Every pair of schemas is compared once, whatever number of paths
// and cycles lead to it.
import type { Schema, SchemaObject } from "../load/document.js";
import { compareAnnotations } from "./annotations.js";
import { both, compareMember, type Finding, type Flow, levelOf, type Member, type Pair, type Side } from "./change.js";
import { compareConditions } from "./conditions.js";
import { compareConstraints, type Shift, valuesOf } from "./constraints.js";
import { matchVariants } from "./unions.js";
import { type Variant, Variants } from "./variants.js";

/** One value, or one variant of it, in both versions. */
export interface Comparison {
  /** Of the schema, where it has one. */
  name?: string;
  findings: Finding[];
  /** `step` leads from this value to the inner one: `.title`, `[]`. */
  inner: { step: string; comparison: Comparison }[];
}

export class SchemaComparer {
  /** For each named schema, those of the new version that stand where it stood. */
  readonly successors = new Map<string, Set<string>>();
  readonly #sides: Pair<Variants>;
  readonly #comparisons = new Map<string, Comparison>();
  // A queue, because chains of references run deeper than the stack.
  readonly #unfinished: (() => void)[] = [];

  constructor(sides: Pair<Side>) {
    this.#sides = both(sides, ({ api }) => new Variants(api));
  }

  get all(): Iterable<Comparison> {
    return this.#comparisons.values();
  }

  compare(schemas: Pair<Schema>, flow: Flow): Comparison {
    const comparison = this.#value(
      both(schemas, (schema) => [schema]),
      flow,
    );
    for (let finish = this.#unfinished.pop(); finish; finish = this.#unfinished.pop()) finish();
    return comparison;
  }

  #once(kind: string, schemas: Pair<Schema[]>, flow: Flow, fill: (comparison: Comparison) => void): Comparison {
    const { before, after } = this.#sides;
    const key = `${kind} ${flow.direction} ${flow.sent} ${before.keyOf(schemas.before)} ${after.keyOf(schemas.after)}`;
    const known = this.#comparisons.get(key);
    if (known) return known;
    const comparison: Comparison = { findings: [], inner: [] };
    this.#comparisons.set(key, comparison);
    this.#unfinished.push(() => fill(comparison));
    return comparison;
  }

  #value(written: Pair<Schema[]>, flow: Flow): Comparison {
    const sides = this.#sides;
    const schemas = {
      before: written.before.map((schema) => unwrapped(schema, sides.before)),
      after: written.after.map((schema) => unwrapped(schema, sides.after)),
    };
    const names = both(written, ([first, second]) =>
      typeof first === "object" && second === undefined ? first.$ref : undefined,
    );
    if (names.before !== undefined && names.after !== undefined) this.#noteSuccessor(names.before, names.after);

    const value = this.#once("value", schemas, flow, (comparison) => {
      const variants = { before: sides.before.of(schemas.before), after: sides.after.of(schemas.after) };
      const { pairs, shifts } = matchVariants(variants, sides, flow.direction);
      const node = [...schemas.after, ...schemas.before].find((schema) => typeof schema === "object");
      comparison.findings.push(
        ...findingsOf(shifts, flow, node),
        ...compareAnnotations(schemas, sides, flow).map((finding) => ({ ...finding, node })),
      );
      for (const pair of pairs) {
        if (pair.after.type === "object" || pair.after.type === "array")
          comparison.inner.push({ step: "", comparison: this.#composite(pair, flow) });
        else comparison.findings.push(...findingsOf(shiftsOf(pair, sides), flow, placeOf(pair.after) ?? node));
      }
    });
    if (schemas.after[0] !== written.after[0]) value.name ??= names.after;
    return value;
  }

  #composite(variants: Pair<Variant>, flow: Flow): Comparison {
    // Leaving out the nodes that only refer to others lets every use of a named schema share one comparison.
    const essential = both(variants, ({ nodes, conditional }) => [...nodes.filter(constrains), ...conditional]);
    return this.#once(
      `${variants.after.type} ${variants.before.values} ${variants.after.values}`,
      essential,
      flow,
      (comparison) => {
        const name = this.#sides.before.nameOf(variants.before);
        comparison.name = this.#sides.after.nameOf(variants.after);
        if (name !== undefined && comparison.name !== undefined) this.#noteSuccessor(name, comparison.name);
        comparison.findings.push(...findingsOf(shiftsOf(variants, this.#sides), flow, placeOf(variants.after)));
        if (variants.after.type === "array") this.#compareItems(variants, flow, comparison);
        else {
          this.#compareProperties(variants, flow, comparison);
          this.#compareUndeclared(variants, flow, comparison);
        }
      },
    );
  }

  #noteSuccessor(before: string, after: string): void {
    this.successors.set(before, (this.successors.get(before) ?? new Set<string>()).add(after));
  }

  #compareItems(variants: Pair<Variant>, flow: Flow, { inner }: Comparison): void {
    const length = Math.max(
      0,
      ...[...variants.before.nodes, ...variants.after.nodes].map(({ prefixItems = [] }) => prefixItems.length),
    );
    for (let index = 0; index <= length; index++) {
      const items = both(variants, ({ nodes }) =>
        nodes.flatMap((node) => node.prefixItems?.[index] ?? node.items ?? node.unevaluatedItems ?? []),
      );
      inner.push({ step: index < length ? `[${index}]` : "[]", comparison: this.#value(items, flow) });
    }
  }

  #compareProperties(variants: Pair<Variant>, flow: Flow, { findings, inner }: Comparison): void {
    const before = this.#sides.before.propertiesOf(variants.before, flow.direction);
    const after = this.#sides.after.propertiesOf(variants.after, flow.direction);
    const required = both(variants, (variant) => new Set(valuesOf(variant, "required").flat()));
    const isClosed = undeclaredOf(variants.after).includes(false);
    for (const name of new Set([...before.keys(), ...after.keys()])) {
      const schemas = { before: before.get(name), after: after.get(name) };
      const member = (which: keyof typeof schemas): Member | undefined =>
        schemas[which] && {
          required: required[which].has(name),
          node: schemas[which].find((schema) => typeof schema === "object") ?? placeOf(variants[which]),
        };
      findings.push(
        ...compareMember(
          "property",
          `property ${JSON.stringify(name)}`,
          { before: member("before"), after: member("after") },
          flow,
          isClosed,
        ),
      );
      if (schemas.before && schemas.after)
        inner.push({
          step: `.${name}`,
          comparison: this.#value({ before: schemas.before, after: schemas.after }, flow),
        });
    }
  }

  #compareUndeclared(variants: Pair<Variant>, flow: Flow, { findings, inner }: Comparison): void {
    const rest = both(variants, undeclaredOf);
    const closed = both(rest, (schemas) => schemas.includes(false));
    if (closed.before !== closed.after) {
      // Whoever receives an object passes over the properties that it does not know.
      const level = levelOf({ narrower: closed.after }, flow);
      const message = `undeclared properties are ${closed.after ? "no longer" : "now"} allowed`;
      findings.push({
        level,
        rule: closed.after ? "object-closed" : "object-opened",
        message,
        node: placeOf(variants.after),
      });
    } else if (!closed.after) inner.push({ step: ".*", comparison: this.#value(rest, flow) });

    const patterns = both(variants, (variant) => valuesOf(variant, "patternProperties"));
    for (const source of new Set([...patterns.before, ...patterns.after].flatMap(Object.keys))) {
      const matching = both(patterns, (maps) =>
        maps.flatMap((map) => (Object.hasOwn(map, source) ? (map[source] ?? []) : [])),
      );
      const orRest = (which: keyof typeof rest): Schema[] =>
        matching[which].length > 0 ? matching[which] : rest[which];
      inner.push({
        step: `./${source}/`,
        comparison: this.#value({ before: orRest("before"), after: orRest("after") }, flow),
      });
    }
  }
}

/** A bare reference counts as its target, so that a change in a named schema is found once. */
function unwrapped(schema: Schema, side: Variants): Schema {
  if (typeof schema === "boolean" || schema.$ref === undefined) return schema;
  return Object.keys(schema).every((key) => /^(?:\$ref|title|description|examples)$/.test(key))
    ? side.index.target(schema.$ref)
    : schema;
}

function constrains(node: SchemaObject): boolean {
  return Object.keys(node).some(
    (key) => !/^(?:\$ref|allOf|oneOf|anyOf|discriminator|title|description|examples|default)$/.test(key),
  );
}

function placeOf({ nodes }: Variant): object | undefined {
  return nodes.find(constrains) ?? nodes[0];
}

function undeclaredOf({ nodes }: Variant): Schema[] {
  return nodes.flatMap((node) => node.additionalProperties ?? node.unevaluatedProperties ?? []);
}

function shiftsOf(variants: Pair<Variant>, sides: Pair<Variants>): Shift[] {
  return [...compareConstraints(variants), ...compareConditions(variants, sides)];
}

function findingsOf(shifts: Shift[], flow: Flow, node: object | undefined): Finding[] {
  return shifts.map((shift) => ({ level: levelOf(shift, flow), rule: shift.rule, message: shift.message, node }));
}
