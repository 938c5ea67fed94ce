import { _, Ajv, type KeywordCxt, Name } from "ajv";
import { formats } from "../../../runtime/data/validation/formats.js";
import { indentBlocks, restyle } from "./restyle.js";
import type { Rule } from "./rule.js";
import { type Constant, ON_ANY_VALUE, ON_ARRAYS, ON_NUMBERS, ON_OBJECTS } from "./statements.js";

const KEYWORD_GROUPS = [
  [undefined, ON_ANY_VALUE],
  ["number", ON_NUMBERS],
  ["object", ON_OBJECTS],
  ["array", ON_ARRAYS],
] as const;

const WRITERS = new Map<string, (value: never, constant: Constant) => string[]>(
  KEYWORD_GROUPS.flatMap(([, writers]) => Object.entries(writers)),
);

/**
 * Compiles rules to standalone code with Ajv. Our own keywords leave only their names in that code, as slots for their
 * statements. Thousands of objects differ in nothing else, and so share one compilation.
 */
export class Compiler {
  readonly #constants = new Map<string, string>();
  readonly #outlines = new Map<string, string[]>();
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
    const code = ({ gen, keyword }: KeywordCxt): void => void gen.code(new Name(keyword));
    for (const [type, writers] of KEYWORD_GROUPS) {
      for (const keyword of Object.keys(writers)) this.#ajv.removeKeyword(keyword).addKeyword({ keyword, type, code });
    }
  }

  /** The body of the rule's function. */
  compile(rule: Rule): string {
    const lines = this.#outline(rule).flatMap((line) => {
      const keyword = line.slice(0, -1) as keyof Rule;
      return WRITERS.get(keyword)?.(rule[keyword] as never, this.#constant) ?? line;
    });
    return indentBlocks(lines.at(-1)?.startsWith("return ") ? lines : [...lines, "return true;"]);
  }

  /** The declarations that the functions compiled so far refer to. */
  constants(): string[] {
    return [...this.#constants].map(([text, name]) => `const ${name} = ${text};`);
  }

  #outline(rule: Rule): string[] {
    const entries = Object.entries(rule).map(([keyword, value]) => [keyword, WRITERS.has(keyword) || value]);
    const key = JSON.stringify(entries);
    const outline = this.#outlines.get(key) ?? (entries.length > 0 ? this.#run(Object.fromEntries(entries)) : []);
    this.#outlines.set(key, outline);
    return outline;
  }

  #run(schema: object): string[] {
    const { validateCode = "", scopeValues = {} } = this.#ajv.compile(schema).source ?? {};
    const names = new Map<string, string>();
    for (const { str, value } of scopeValues.pattern ?? []) names.set(str, this.#constant("pattern", `${value?.code}`));
    for (const { str, value } of scopeValues.formats ?? []) names.set(str, `${value?.code}`);
    // The only helper that Ajv's remaining keywords would `require` counts the characters of a string.
    for (const { str } of scopeValues.func ?? []) names.set(str, "lengthOf");
    return restyle(validateCode, names);
  }

  readonly #constant: Constant = (prefix, text) => {
    const name = this.#constants.get(text) ?? `${prefix}${this.#constants.size + 1}`;
    this.#constants.set(text, name);
    return name;
  };
}
