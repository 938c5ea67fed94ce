import { _, Ajv, type JSONType, type KeywordCxt } from "ajv";
import { _Code } from "ajv/dist/compile/codegen/code.js";
import { formats } from "../../../runtime/validation/formats.js";
import { OURS, restyle } from "./restyle.js";
import type { Rule } from "./rule.js";
import { type Constant, ON_ANY_VALUE, ON_ARRAYS, ON_NUMBERS, ON_OBJECTS } from "./statements.js";

const KEYWORD_GROUPS = [
  [undefined, ON_ANY_VALUE],
  ["number", ON_NUMBERS],
  ["object", ON_OBJECTS],
  ["array", ON_ARRAYS],
] as const;

/** Compiles rules to standalone code with Ajv. */
export class Compiler {
  readonly #constants = new Map<string, string>();
  readonly #ajv = new Ajv({
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    strict: false,
    strictNumbers: true,
    // Gives one `if` after another, where the default nests each inside the last.
    allErrors: true,
    formats,
    // Only the text is wanted, so Ajv is left with an empty function to evaluate.
    code: { source: true, lines: true, optimize: false, formats: _`formats`, process: () => "return () => {}" },
  });

  constructor() {
    for (const [type, writers] of KEYWORD_GROUPS) {
      for (const [keyword, write] of Object.entries(writers)) this.#define(keyword, type, write);
    }
  }

  /** The statements of the rule's function. */
  compile(rule: Rule): string {
    if (Object.keys(rule).length === 0) return "  return true;";
    const { validateCode = "", scopeValues = {} } = this.#ajv.compile(rule).source ?? {};
    const names = new Map<string, string>();
    for (const { str, value } of scopeValues.pattern ?? []) names.set(str, this.#constant("pattern", `${value?.code}`));
    for (const { str, value } of scopeValues.formats ?? []) names.set(str, `${value?.code}`);
    // The only helper that Ajv's remaining keywords would `require` counts the characters of a string.
    for (const { str } of scopeValues.func ?? []) names.set(str, "lengthOf");
    return restyle(validateCode, names);
  }

  /** The declarations that the functions compiled so far refer to. */
  constants(): string[] {
    return [...this.#constants].map(([text, name]) => `const ${name} = ${text};`);
  }

  readonly #constant: Constant = (prefix, text) => {
    const name = this.#constants.get(text) ?? `${prefix}${this.#constants.size + 1}`;
    this.#constants.set(text, name);
    return name;
  };

  #define(keyword: string, type: JSONType | undefined, write: (value: never, constant: Constant) => string[]): void {
    this.#ajv.removeKeyword(keyword).addKeyword({
      keyword,
      type,
      code: ({ gen, schema }: KeywordCxt) => {
        gen.code(new _Code(`${OURS}${write(schema as never, this.#constant).join(`\n${OURS}`)}`));
      },
    });
  }
}
