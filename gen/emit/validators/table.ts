import { Namer, pascalCase } from "../../model/names.js";
import { includesType } from "../../model/schema/allowed.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { ANY_ITEM, type Step } from "./repeats.js";
import { scalarName } from "./scalars.js";
import type { Scope } from "./scope.js";
import { statementsOf } from "./statements.js";

const LONGEST_NAME = 56;

export interface ValidatorCode {
  statements: string[];
  /** Its calls, in groups whose members never meet the same value. */
  steps: Step[][];
}

/** One function for each distinct schema, and the constants that they use. Nothing is inlined. */
export class ValidatorTable {
  readonly constants = new Map<string, string>();
  readonly #validators = new Map<string, ValidatorCode>();
  readonly #bySchema = new Map<Resolved, string>();
  readonly #byText = new Map<string, string>();
  readonly #open = new Set<Resolved>();
  // The imports whose names could be those of validators.
  readonly #namer = new Namer(["isMultiple", "isObject"]);
  // Named schemas are printed from a queue, because chains of references run deeper than the stack.
  readonly #unfinished: [name: string, schema: Resolved][] = [];

  /** `hint` names a validator that is first needed here. */
  nameOf({ canonical: schema }: Resolved, hint: string): string {
    let name = this.#bySchema.get(schema);
    if (name !== undefined) return name;
    // A schema with no name may hold itself too, and then needs a name before it has its statements.
    if (schema.name !== undefined || this.#open.has(schema)) {
      name = this.#claim(schema.name ?? hint);
      this.#unfinished.push([name, schema]);
    } else {
      this.#open.add(schema);
      const own = schema.annotations.schemaName ?? hint;
      const code = this.#print(own, (scope) => statementsOf(schema, scope), schema);
      this.#open.delete(schema);
      name = this.#bySchema.get(schema) ?? this.#define(code, scalarName(schema) ?? own);
    }
    this.#bySchema.set(schema, name);
    return name;
  }

  /** Every validator that the names handed out so far lead to. */
  finish(): ReadonlyMap<string, ValidatorCode> {
    for (const [name, schema] of this.#unfinished) {
      const code = this.#print(schema.name ?? name.slice(2), (scope) => statementsOf(schema, scope), schema);
      this.#validators.set(name, code);
    }
    this.#unfinished.length = 0;
    return this.#validators;
  }

  #define(code: ValidatorCode, hint: string): string {
    const text = code.statements.join("\n");
    let name = this.#byText.get(text);
    if (name === undefined) {
      name = this.#claim(hint);
      this.#byText.set(text, name);
      this.#validators.set(name, code);
    }
    return name;
  }

  #claim(hint: string): string {
    const name = /^[A-Za-z\d]*$/.test(hint) ? hint : pascalCase(hint);
    // The end of a long name says most about the value.
    const tail = name.length > LONGEST_NAME ? name.slice(-LONGEST_NAME).replace(/^[^A-Z]+(?=[A-Z])/, "") : name;
    return this.#namer.claim(`is${tail.charAt(0).toUpperCase()}${tail.slice(1)}`);
  }

  #print(hint: string, print: (scope: Scope) => string[], schema?: Resolved): ValidatorCode {
    // Telling whether items are unique walks them too.
    const steps: Step[][] =
      schema && includesType(schema.types, "array") && schema.array.uniqueItems ? [[[undefined, ANY_ITEM]]] : [];
    const statements = print({
      calls: () => {
        const group: Step[] = [];
        steps.push(group);
        return (callee, suffix, into) => {
          const name = this.nameOf(callee, hint + suffix);
          group.push([name, into]);
          return name;
        };
      },
      extract: (suffix, inner) => {
        const name = this.#define(this.#print(hint + suffix, inner), hint + suffix);
        steps.push([[name]]);
        return name;
      },
      constant: (prefix, text) => {
        const name = this.constants.get(text) ?? `${prefix}${this.constants.size + 1}`;
        this.constants.set(text, name);
        return name;
      },
    });
    return { statements, steps: steps.filter((group) => group.length > 0) };
  }
}
