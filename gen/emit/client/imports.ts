// How generated modules refer to the runtime. `link.ts` then points these imports at the package's own copy.
import { Code, list } from "../code.js";

export const RUNTIME = "#runtime/";

/** The quoted specifier of a runtime module, such as `client/call`. Code imports from it by name only. */
export function runtimeModule(path: string): string {
  return `"${RUNTIME}${path}"`;
}

/** What one generated module imports from the runtime. */
export class Imports {
  readonly #names = new Map<string, Set<string>>();
  readonly #specifierOf: (path: string) => string;

  /** A server has no copy of the runtime, and imports it from specwire. */
  constructor(specifierOf = (path: string) => RUNTIME + path) {
    this.#specifierOf = specifierOf;
  }

  use(path: string, name: string, local = name): Code {
    const specifier = this.#specifierOf(path);
    this.#names.set(
      specifier,
      (this.#names.get(specifier) ?? new Set<string>()).add(local === name ? name : `${name} as ${local}`),
    );
    return new Code(local);
  }

  print(): string[] {
    return [...this.#names].map(([specifier, names]) => `import ${list("{", [...names], "}")} from "${specifier}";`);
  }
}
