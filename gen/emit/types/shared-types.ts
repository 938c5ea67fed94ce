import { labelled } from "./syntax.js";

const LONGEST_REPEATED = 200;

/**
 * Names the long types that a module would otherwise repeat. Operations share parameters, headers and request bodies
 * by `$ref`, and the model keeps no name for those.
 */
export class SharedTypes {
  readonly #seen = new Set<string>();
  readonly #names = new Map<string, string>();

  /** The type itself the first time, and a name for it from then on. */
  use(type: string, kind: string): string {
    if (type.length <= LONGEST_REPEATED) return type;
    if (!this.#seen.has(type)) {
      this.#seen.add(type);
      return type;
    }
    const name = this.#names.get(type) ?? `Shared${kind}${this.#names.size + 1}`;
    this.#names.set(type, name);
    return name;
  }

  declarations(): string[] {
    return [...this.#names].map(([type, name]) => `${labelled(`type ${name} =`, type)};`);
  }
}
