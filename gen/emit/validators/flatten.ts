import type { Warn } from "../../diagnostic.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Api, Direction, Int64 } from "../../model/api.js";
import { capitalise } from "../../model/names.js";
import type { SchemaIndex } from "../../model/schema/schema-index.js";
import { Facts, propertyOf } from "./facts.js";
import { ALONE, type Company, HiddenProperties } from "./hidden.js";
import { otherFields, otherItems } from "./remainders.js";
import { type Check, compact, type Rule } from "./rule.js";
import { RuleTable } from "./rule-table.js";
import { ANNOTATIONS, isPlain, plainRule } from "./scalars.js";
import type { Scope, Site } from "./scope.js";
import { UnionPlanner } from "./unions.js";

/** Turns the schemas of one direction into rules. */
export class Flattener implements Scope {
  readonly index: SchemaIndex;
  readonly facts: Facts;
  readonly hidden: HiddenProperties;
  readonly #table = new RuleTable();
  readonly #direction: Direction;
  readonly #int64: Int64;
  readonly #warn: Warn;
  readonly #named = new Map<string, Check>();
  readonly #known = new Map<Schema, Check>();
  readonly #ids = new Map<Schema, number>();
  // Named schemas are flattened from a queue, because chains of references run deeper than the stack.
  readonly #unfinished: (() => void)[] = [];

  constructor(api: Api, direction: Direction, warn: Warn) {
    this.index = api.schemas;
    this.facts = new Facts(api.schemas);
    this.hidden = new HiddenProperties(api.schemas, direction);
    this.#direction = direction;
    this.#int64 = api.int64;
    this.#warn = warn;
  }

  /** Every rule that the checks handed out so far lead to. */
  finish(): ReadonlyMap<Check, Rule> {
    for (const flatten of this.#unfinished) flatten();
    this.#unfinished.length = 0;
    return this.#table.rules;
  }

  define(rule: Rule, hint: string): Check {
    return this.#table.define(rule, hint);
  }

  isFile(schema: Schema): boolean {
    return this.index.conjuncts(schema).some((node) => this.index.isFile(node, this.#direction));
  }

  checkOfValue(schema: Schema, site: Site): Check | undefined {
    return this.#acceptsAnything(schema) ? undefined : this.check(schema, site);
  }

  check(schema: Schema, { hint, company: everyone }: Site): Check {
    const company = this.hidden.relevant(schema, everyone);
    const known = company.length === 0 && this.#known.get(schema);
    const check = known || this.define(this.#rule(schema, { hint, company }), hint);
    if (company.length === 0) this.#known.set(schema, check);
    return check;
  }

  #acceptsAnything(schema: Schema): boolean {
    if (typeof schema === "boolean") return schema;
    if (schema.type !== undefined) return false;
    const nodes = this.index.conjuncts(schema);
    const saysNothing = (node: SchemaObject): boolean =>
      Object.keys(node).every((keyword) => ANNOTATIONS.has(keyword) || /^(\$ref|allOf|format)$/.test(keyword)) &&
      !node.allOf?.includes(false) &&
      (node.$ref === undefined || this.index.target(node.$ref) !== false);
    if (!nodes.every(saysNothing)) return false;
    // OpenAPI's formats refine a type. With nothing to refine, one is the annotation that JSON Schema makes it.
    for (const node of nodes.filter((node) => Object.keys(plainRule(node, this.#int64, false)).length > 0)) {
      this.#warn(node, {
        code: "format-without-type",
        message: `The format "${node.format}" is not checked, because the schema has no type`,
        remedy: "Add the type that the format belongs to, such as `type: string`.",
      });
    }
    return true;
  }

  #reference(name: string, everyone: Company): Check {
    const target = this.index.target(name);
    const company = this.hidden.relevant(target, everyone);
    const idOf = (schema: Schema): number => this.#ids.get(schema) ?? this.#ids.set(schema, this.#ids.size).size - 1;
    const key = `${company.map(idOf).sort()} ${name}`;
    const known = this.#named.get(key);
    if (known) return known;
    const check = this.#table.reserve(name);
    this.#named.set(key, check);
    this.#unfinished.push(() => this.#table.rules.set(check, this.#rule(target, { hint: name, company })));
    return check;
  }

  #rule(node: Schema, site: Site): Rule {
    if (typeof node === "boolean") return node ? {} : { never: true };
    const rule = plainRule(node, this.#int64, this.index.isFile(node, this.#direction));
    // Most schemas by far describe one scalar.
    if (Object.keys(node).every(isPlain)) return rule;
    const owed = this.hidden.hiddenByBranches(node, site.company);
    if (owed) {
      // The requirement moves into the branches, where each can excuse it.
      const excused = this.check(node, { ...site, company: [...site.company, this.hidden.hiding(owed.names)] });
      const anyOf = owed.union.map((branch) => ({ allOf: [branch, { required: owed.names }] }));
      return { all: [excused, this.check({ anyOf }, site)] };
    }
    const structure = [this.#objectRule(node, site), this.#arrayRule(node, site), this.#logicRule(node, site)];
    Object.assign(rule, ...structure.map(compact));
    return this.#withParts(rule, node, site);
  }

  /** Adds `$ref`, `allOf` and the unions. */
  #withParts(rule: Rule, node: SchemaObject, { hint, company }: Site): Rule {
    const { $ref, allOf = [], oneOf, anyOf, discriminator } = node;
    const hasSiblings = allOf.length > 0 || [$ref, oneOf, anyOf, node.properties].filter(Boolean).length > 1;
    const site = { hint, company: hasSiblings ? [node, ...company] : company };
    const unions = [oneOf, anyOf].flatMap((branches) => {
      if (!branches) return [];
      const union = {
        branches,
        exclusive: branches === oneOf,
        discriminator: branches === (oneOf ?? anyOf) ? discriminator : undefined,
      };
      return [new UnionPlanner(this, union, site).rule()];
    });
    const parts = [
      ...($ref === undefined ? [] : [this.#reference($ref, site.company)]),
      ...allOf.map((part) => this.check(part, { ...site, hint: `${hint}Part` })),
    ];
    const [union] = unions;
    if (union && unions.length === 1 && parts.length === 0 && Object.keys(rule).length === 0) return union;
    const all = [...new Set([...parts, ...unions.map((each) => this.define(each, `${hint}Choice`))])];
    return all.length > 0 ? { ...rule, all } : rule;
  }

  #objectRule(node: SchemaObject, site: Site): Rule {
    const { hint } = site;
    const company = node.allOf || node.$ref !== undefined ? [node, ...site.company] : site.company;
    const travels = (name: string): boolean => !this.hidden.hides([node, ...site.company], name);
    const dependents: [string, Schema][] = [
      ...Object.entries(node.dependentRequired ?? {}).map(([name, required]): [string, Schema] => [name, { required }]),
      ...Object.entries(node.dependentSchemas ?? {}),
    ];
    return {
      required: node.required?.filter(travels),
      fields: this.#each(Object.entries(node.properties ?? {}), (name) => ({
        hint: hint + capitalise(name),
        company: this.hidden.below(company, (other) => propertyOf(other, name)),
      })),
      patternFields: this.#each(Object.entries(node.patternProperties ?? {}), () => ({
        hint: `${hint}Value`,
        company: ALONE,
      })),
      otherFields: otherFields(node, this, site),
      fieldNames: this.checkOfValue(node.propertyNames ?? true, { hint: `${hint}Name`, company: ALONE }),
      dependents: this.#each(dependents, (name) => ({
        hint: `${hint} with ${name}`,
        company: [node, ...site.company],
      })),
    };
  }

  #arrayRule(node: SchemaObject, site: Site): Rule {
    const { contains, minContains: least = 1, maxContains: most } = node;
    const alone = (suffix: string): Site => ({ hint: site.hint + suffix, company: ALONE });
    return {
      tuple: this.#each([...(node.prefixItems ?? []).entries()], (index) => alone(`Item${index + 1}`)),
      otherItems: otherItems(node, this, site),
      someItems: contains === undefined ? undefined : { check: this.check(contains, alone("Match")), least, most },
    };
  }

  #logicRule(node: SchemaObject, { hint, company }: Site): Rule {
    // A question about the value is asked as it is written: excusing a requirement there would change the answer.
    const question = (schema: Schema, suffix: string): Check =>
      this.check(schema, { hint: hint + suffix, company: ALONE });
    const outcome = (schema: Schema = true): Check =>
      this.check(schema, { hint: `${hint}Outcome`, company: [node, ...company] });
    return {
      none: node.not === undefined ? undefined : question(node.not, "Excluded"),
      conditional:
        node.if === undefined ? undefined : [question(node.if, "Condition"), outcome(node.then), outcome(node.else)],
    };
  }

  #each<Key>(entries: [Key, Schema][], siteOf: (key: Key) => Site): [Key, Check][] {
    return entries.flatMap(([key, schema]): [Key, Check][] => {
      const check = this.checkOfValue(schema, siteOf(key));
      return check ? [[key, check]] : [];
    });
  }
}
