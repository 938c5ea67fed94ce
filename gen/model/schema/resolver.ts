import type { Schema, SchemaObject } from "../../load/reading/document.js";
import { allowedTypes, allowedValues } from "./allowed.js";
import { annotationsOf, hasAssertions } from "./annotations.js";
import { arrayRules } from "./arrays.js";
import { choicesOf } from "./choices.js";
import { conditionalOf, refinementsOf } from "./conditionals.js";
import { type Choice, type Conjunction, type Surroundings, type View, valuesOf } from "./conjunction.js";
import { relevantAround } from "./hidden.js";
import { objectRules } from "./objects.js";
import type { Direction, Int64, Resolved } from "./resolved.js";
import { numberRules, stringRules } from "./scalars.js";
import type { SchemaIndex } from "./schema-index.js";
import { unionOf, variantsOf } from "./unions.js";

export interface ResolverOptions {
  int64: Int64;
  /** Whether a program holds a `date-time` as a `Date`. */
  dates: boolean;
  /** Whether `properties` implies an object, and `items` an array, where no `type` is given. */
  inferTypes: boolean;
}

/** Equal inputs give the same node, which is what lets cycles close. */
export class Resolver implements View {
  readonly index: SchemaIndex;
  readonly direction: Direction | undefined;
  readonly int64: Int64;
  readonly dates: boolean;
  readonly infersTypes: boolean;
  readonly plain: View;
  readonly #ids = new Map<Schema | Choice, number>();
  readonly #resolved = new Map<Schema | string, Resolved>();

  constructor(index: SchemaIndex, options: ResolverOptions, direction?: Direction) {
    this.index = index;
    this.direction = direction;
    this.int64 = options.int64;
    this.dates = options.dates;
    this.infersTypes = options.inferTypes && direction !== undefined;
    this.plain = direction ? new Resolver(index, options) : this;
  }

  resolve(given: readonly Schema[], { around: all = [], settled: made = [] }: Surroundings = {}): Resolved {
    const schemas = given.length === 1 ? given : [...new Set(given)].filter((schema) => schema !== true);
    const around = all.length > 0 ? relevantAround(all, schemas, this) : [];
    const isAlone = schemas.length < 2 && around.length + made.length === 0;
    const key = isAlone ? (schemas[0] ?? true) : [schemas, around, made].map((list) => this.#idsOf(list)).join("|");
    let resolved = this.#resolved.get(key);
    if (!resolved) {
      resolved = new ResolvedSchema(schemas, around, made, this);
      this.#resolved.set(key, resolved);
    }
    return resolved;
  }

  #idsOf(items: readonly (Schema | Choice)[]): string {
    return items
      .map((item) => this.#ids.get(item) ?? this.#ids.set(item, this.#ids.size).size - 1)
      .sort()
      .join();
  }
}

const ARRAY_KEYWORDS = /items|contains/i;
const OBJECT_KEYWORDS = /propert|required|sealed/i;

type Known = { -readonly [Key in keyof Resolved]?: Resolved[Key] };

/** Works out each part when it is first asked for, since chains of references run deeper than the stack. */
class ResolvedSchema implements Resolved {
  readonly name: string | undefined;
  readonly #schemas: readonly Schema[];
  readonly #settled: readonly Choice[];
  readonly #all: Conjunction;
  readonly #known: Known = {};

  constructor(schemas: readonly Schema[], around: SchemaObject[], settled: readonly Choice[], view: View) {
    const nodes = view.index.conjuncts(...schemas);
    const choices = nodes.flatMap(choicesOf).filter((choice) => !settled.includes(choice));
    const [only = true] = schemas;
    this.name = schemas.length === 1 && around.length + settled.length === 0 ? view.index.nameOf(only) : undefined;
    this.#schemas = schemas;
    this.#settled = settled;
    this.#all = { nodes, choices, around, view };
  }

  #once<Key extends keyof Resolved>(key: Key, make: (all: Conjunction) => Resolved[Key]): Resolved[Key] {
    if (!(key in this.#known)) this.#known[key] = make(this.#all);
    return this.#known[key] as Resolved[Key];
  }

  get parts(): Resolved["parts"] {
    const members = this.#schemas.flatMap((schema) => (typeof schema === "object" && schema.allOf) || []);
    return members.map((member) => this.#all.view.resolve([member]));
  }

  get bases(): Resolved["bases"] {
    return this.#once("bases", ({ view }) => view.index.basesOf(this.#schemas).map((base) => view.resolve([base])));
  }

  get reference(): Resolved["reference"] {
    return this.#once("reference", ({ nodes, choices, around, view }) => {
      if (around.length > 0 || this.#schemas.includes(false)) return undefined;
      const target = view.index.basesOf(this.#schemas).find((base) => {
        const inside = view.index.conjuncts(base);
        const isInside = (node: SchemaObject): boolean => inside.includes(node);
        const repeats = (node: SchemaObject): boolean => inside.some(({ type }) => type === node.type);
        return (
          nodes.every((node) => isInside(node) || !hasAssertions(node, view.index, repeats(node))) &&
          choices.every(({ holder }) => isInside(holder)) &&
          !this.#settled.some(({ holder }) => isInside(holder))
        );
      });
      return target === undefined ? undefined : view.resolve([target]);
    });
  }

  get canonical(): Resolved {
    return this.reference?.canonical ?? this;
  }

  /** Not kept, since a default may yet be corrected. */
  get annotations(): Resolved["annotations"] {
    return annotationsOf(this.#all);
  }

  get direction(): Resolved["direction"] {
    return this.#all.view.direction;
  }

  get model(): object {
    return this.#all.view.index;
  }

  get source(): Resolved["source"] {
    const { nodes, view } = this.#all;
    return nodes.find((node) => hasAssertions(node, view.index)) ?? nodes[0];
  }

  get acceptsAnything(): boolean {
    return this.#once("acceptsAnything", ({ nodes, choices, around, view }) => {
      // OpenAPI's formats refine a type. With nothing to refine, one is the annotation that JSON Schema makes it.
      const formatCounts = around.length > 0 || view === view.plain;
      const asserts = (node: SchemaObject): boolean =>
        hasAssertions(node.format === undefined || formatCounts ? node : { ...node, format: undefined }, view.index);
      return choices.length === 0 && !this.#schemas.includes(false) && !nodes.some(asserts);
    });
  }

  get asksOnlyType(): boolean {
    const { nodes, choices, view } = this.#all;
    return choices.length === 0 && !nodes.some((node) => hasAssertions(node, view.index, true));
  }

  get isFalse(): boolean {
    return this.#once("isFalse", ({ view }) => this.#schemas.some((schema) => view.index.isFalse(schema)));
  }

  get types(): Resolved["types"] {
    return this.#once("types", (all) => (this.reference ? this.reference.types : allowedTypes(this, all)));
  }

  get values(): Resolved["values"] {
    return this.#once("values", allowedValues);
  }

  get string(): Resolved["string"] {
    return this.#once("string", (all) => stringRules(this.acceptsAnything ? [] : all.nodes, all.view));
  }

  get number(): Resolved["number"] {
    return this.#once("number", (all) => numberRules(this.acceptsAnything ? [] : all.nodes, all.view));
  }

  get array(): Resolved["array"] {
    return this.#once("array", (all) => this.#lenderOf(ARRAY_KEYWORDS)?.array ?? arrayRules(all));
  }

  get object(): Resolved["object"] {
    return this.#once("object", (all) => this.#lenderOf(OBJECT_KEYWORDS)?.object ?? objectRules(all));
  }

  /** The schema whose rules this one shares: the one that it refers to, or `true` where it has none of the keywords. */
  #lenderOf(keywords: RegExp): Resolved | undefined {
    const { nodes, view } = this.#all;
    const isSilent = nodes.length > 0 && !nodes.some((node) => Object.keys(node).some((one) => keywords.test(one)));
    return this.reference ?? (isSilent ? view.resolve([]) : undefined);
  }

  get not(): Resolved["not"] {
    return this.#once("not", ({ nodes, view }) => valuesOf(nodes, "not").map((schema) => view.plain.resolve([schema])));
  }

  get unions(): Resolved["unions"] {
    return this.#once("unions", (all) =>
      all.choices.flatMap((choice) =>
        choice.keyword === "if" ? [] : unionOf(choice, all, (added) => this.#with(added, [choice])),
      ),
    );
  }

  get conditionals(): Resolved["conditionals"] {
    return this.#once("conditionals", (all) =>
      all.choices.flatMap((choice) => (choice.keyword === "if" ? conditionalOf(choice, all) : [])),
    );
  }

  get variants(): Resolved["variants"] {
    return this.#once("variants", () => variantsOf(this));
  }

  get refinements(): Resolved["refinements"] {
    return this.#once("refinements", (all) => refinementsOf(all, (added) => this.#with(added, all.choices)));
  }

  and(other: ResolvedSchema): Resolved {
    return this.#with(
      other.#schemas,
      other.#settled.filter((choice) => !this.#settled.includes(choice)),
    );
  }

  #with(added: readonly Schema[], settled: readonly Choice[]): Resolved {
    const { view, around } = this.#all;
    return view.resolve([...this.#schemas, ...added], { around, settled: [...this.#settled, ...settled] });
  }
}
