import * as helpers from "../../../runtime/data/validation/keywords.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { BANNER, indent, list, quote, withoutStrings } from "../code.js";
import { CallGraph } from "./repeats.js";
import { ValidatorTable } from "./table.js";

export interface PrintOptions {
  language?: "typescript" | "javascript";
  /** The module that exports all of runtime/data/validation/keywords.ts. */
  helpersFrom?: string;
}

/** A module of validators. */
export class ValidatorModule {
  readonly #table = new ValidatorTable();
  readonly #exported = new Set<string>();

  /** The name of the exported validator, or `undefined` where the schema accepts anything. Equal schemas share one. */
  add(schema: Resolved, hint: string): string | undefined {
    if (schema.acceptsAnything) return undefined;
    const name = this.#table.nameOf(schema, hint);
    this.#exported.add(name);
    return name;
  }

  print({ language = "typescript", helpersFrom = "specwire/generated/validation" }: PrintOptions = {}): string {
    const validators = this.#table.finish();
    const graph = new CallGraph(new Map([...validators].map(([name, { steps }]) => [name, steps])));
    const remembering = graph.mustRemember();
    const isTyped = language === "typescript";
    const functions = [...graph.reachedFrom(this.#exported)].map((name) => {
      const code = declarationOf(name, validators.get(name)?.statements ?? [], remembering.has(name), isTyped);
      return this.#exported.has(name) ? `export ${code}` : code;
    });
    if (functions.length === 0) return `${BANNER}\n\nexport {};\n`;
    const constants = [...this.#table.constants].map(([text, name]) => `const ${name} = ${text};`);
    const code = [constants.join("\n"), ...functions].filter(Boolean).join("\n\n");
    const unquoted = withoutStrings(code);
    const used = Object.keys(helpers).filter((name) => new RegExp(`[ !(]${name}\\(`).test(unquoted));
    const imported = list("{", [...used.sort(), ...(isTyped ? ["type Report"] : [])], "}");
    return `${BANNER}\nimport ${imported} from ${quote(helpersFrom)};\n\n${code}\n`;
  }
}

/** A validator that remembers its results leaves the work to a second function. */
export function declarationOf(name: string, statements: string[], remembers: boolean, isTyped = false): string {
  if (remembers) {
    const afresh = name.replace(/^is/, "test");
    const outer = declarationOf(name, [`return remembered(${afresh}, data, report);`], false, isTyped);
    return `${outer}\n\n${declarationOf(afresh, statements, false, isTyped)}`;
  }
  const body = statements.join("\n");
  const [data, report] = [
    /[ (!]data\b/.test(body) ? "data" : "_data",
    /[ (]report\b/.test(body) ? "report" : "_report",
  ];
  // `any`, because the statements are themselves the proof of the value's type.
  const signature = isTyped ? `(${data}: any, ${report}?: Report): boolean` : `(${data}, ${report})`;
  return `function ${name}${signature} {\n${indent(body)}\n}`;
}
