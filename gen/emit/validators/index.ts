import * as helpers from "../../../runtime/data/validation/keywords.js";
import type { Warn } from "../../diagnostic.js";
import type { Schema } from "../../load/document.js";
import type { Api, Direction } from "../../model/api.js";
import { BANNER, list } from "../code.js";
import { Compiler } from "./compiler.js";
import { Flattener } from "./flatten.js";
import { ALONE } from "./hidden.js";
import { CallGraph } from "./repeats.js";
import type { Check } from "./rule.js";

/** A module of validators for the values that travel in one direction. */
export class ValidatorModule {
  readonly #flattener: Flattener;
  readonly #exported = new Set<Check>();

  constructor(api: Api, direction: Direction, warn: Warn) {
    this.#flattener = new Flattener(api, direction, warn);
  }

  /** The name of the exported validator, or `undefined` where the schema accepts anything. Equal schemas share one. */
  add(schema: Schema, hint: string): string | undefined {
    const check = this.#flattener.checkOfValue(schema, { hint, company: ALONE });
    if (check) this.#exported.add(check);
    return check;
  }

  async print(): Promise<string> {
    const rules = this.#flattener.finish();
    const graph = new CallGraph(rules);
    const remembering = graph.mustRemember();
    const compiler = new Compiler();
    const functions = [...graph.reachedFrom(this.#exported)].flatMap((check) => {
      const body = compiler.compile(rules.get(check) ?? {});
      if (!remembering.has(check)) return [this.#declare(check, body)];
      const afresh = check.replace(/^is/, "test");
      return [this.#declare(check, `  return remembered(${afresh}, data, report);`), this.#declare(afresh, body)];
    });
    const code = [compiler.constants().join("\n"), ...functions].filter(Boolean).join("\n\n");
    const used = Object.keys(helpers).filter((name) => new RegExp(`[ !(]${name}[(.[]`).test(code));
    const imports = `import ${list("{", [...used.sort(), "type Report"], "}")} from "specwire/generated/validation";`;
    return `${BANNER}\n// @ts-nocheck\n${imports}\n\n${code}\n`;
  }

  #declare(name: string, body: string): string {
    const head = this.#exported.has(name)
      ? `export function ${name}(data: unknown, report?: Report): boolean`
      : `function ${name}(data, report)`;
    return `${head} {\n${body}\n}`;
  }
}
