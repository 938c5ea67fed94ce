// Runs the validators that a server would, while generating: for defaults, examples and samples.
import { compileFunction } from "node:vm";
import * as helpers from "../../../runtime/data/validation/keywords.js";
import { type Validator, type Violation, violationsOf } from "../../../runtime/data/validation/validate.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { declarationOf } from "./index.js";
import { ValidatorTable } from "./table.js";

/** Compiles each validator of one model when it is first needed. */
class Judge {
  readonly #table = new ValidatorTable();
  /** All that the code compiled so far declares, which is in scope for the code that follows. */
  readonly #scope: Record<string, unknown> = Object.assign(Object.create(null), helpers);
  #compiled = { constants: 0, validators: 0 };

  validatorOf(schema: Resolved): Validator {
    const name = this.#table.nameOf(schema, "value");
    if (!(name in this.#scope)) this.#compile();
    return this.#scope[name] as Validator;
  }

  #compile(): void {
    const all = this.#table.finish();
    const validators = [...all].slice(this.#compiled.validators);
    const constants = [...this.#table.constants].slice(this.#compiled.constants);
    this.#compiled = { constants: this.#table.constants.size, validators: all.size };
    const names = [...validators.map(([name]) => name), ...constants.map(([, name]) => name)];
    const code = [
      ...constants.map(([text, name]) => `const ${name} = ${text};`),
      // The whole call graph is never known here, so every validator that may fork remembers.
      ...validators.map(([name, { statements, steps }]) => declarationOf(name, statements, steps.length > 1)),
      `return { ${names.join(", ")} };`,
    ];
    Object.assign(this.#scope, compileFunction(code.join("\n"), [], { contextExtensions: [this.#scope] })());
  }
}

const judges = new WeakMap<object, Judge>();

export function validatorOf(schema: Resolved): Validator {
  const judge = judges.get(schema.model) ?? new Judge();
  judges.set(schema.model, judge);
  return judge.validatorOf(schema);
}

/** Whether a value that has JSON's types alone is valid. */
export function accepts(schema: Resolved, value: unknown): boolean {
  return schema.acceptsAnything || validatorOf(schema)(value);
}

/** What is wrong with such a value, or `undefined` where it is valid. */
export function faultsOf(schema: Resolved, value: unknown): Violation[] | undefined {
  return violationsOf(validatorOf(schema), value);
}
