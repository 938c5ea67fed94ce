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

  use(path: string, name: string, local = name): Code {
    this.#names.set(
      path,
      (this.#names.get(path) ?? new Set<string>()).add(local === name ? name : `${name} as ${local}`),
    );
    return new Code(local);
  }

  print(): string[] {
    return [...this.#names].map(([path, names]) => `import ${list("{", [...names], "}")} from ${runtimeModule(path)};`);
  }
}
