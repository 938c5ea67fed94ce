// What a `$dynamicRef` means depends on the path that led to it. All paths are known in advance, so a schema is read
// once for each meaning, and later stages see only `$ref`.
// https://json-schema.org/draft/2020-12/json-schema-core#section-8.2.3.2
import { holdsData } from "../reading/identifiers.js";
import type { References } from "../reading/references.js";
import type { Node } from "../source/node.js";

/** For each name, the outermost schema on the path that has it as its `$dynamicAnchor`. */
export type Scope = ReadonlyMap<string, Node>;

export const NO_SCOPE: Scope = new Map();

export class DynamicScopes {
  readonly #references: References;
  readonly #namesUsed = new Map<string, Set<string>>();

  constructor(references: References) {
    this.#references = references;
  }

  /** The scope once the resource around a node has been entered. */
  enter(scope: Scope, node: Node): Scope {
    const anchors = this.#references.identifiers.dynamicAnchorsAround(node);
    if (anchors.length === 0) return scope;
    return new Map([...anchors.map((anchor) => [anchor.stringAt("$dynamicAnchor") ?? "", anchor] as const), ...scope]);
  }

  /** The target of a schema's `$dynamicRef`, if it has one. Its forerunner `$recursiveRef` is read as a plain `$ref`. */
  targetOf(holder: Node, scope: Scope): Node | undefined {
    if (holder.stringAt("$recursiveRef") !== undefined) return this.#references.resolve(holder, "$recursiveRef");
    if (holder.stringAt("$dynamicRef") === undefined) return undefined;
    const target = this.#references.resolve(holder, "$dynamicRef");
    const name = anchorNameOf(holder);
    return name !== undefined && target?.stringAt("$dynamicAnchor") === name ? (scope.get(name) ?? target) : target;
  }

  /** The part of a scope that gives a schema another meaning than it has on its own. */
  overridesFor(node: Node, scope: Scope): Scope {
    if (scope.size === 0) return scope;
    const own = this.enter(NO_SCOPE, node);
    const differing = [...scope].filter(([name, anchor]) => own.get(name)?.id !== anchor.id);
    if (differing.length === 0) return NO_SCOPE;
    // A name that is in use leads on to its anchor, which may use other names.
    const used = new Set(this.#namesUsedFrom(node));
    for (const name of used) for (const next of this.#namesUsedFrom(scope.get(name) ?? node)) used.add(next);
    return new Map(differing.filter(([name]) => used.has(name)).sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  #namesUsedFrom(start: Node): Set<string> {
    let names = this.#namesUsed.get(start.id);
    if (names) return names;
    names = new Set();
    const reached = new Map([[start.value, start]]);
    for (const node of reached.values()) {
      const name = anchorNameOf(node);
      if (name !== undefined) names.add(name);
      const targets = [node.reference, node.stringAt("$dynamicRef")].flatMap(
        (reference) => (reference !== undefined && this.#references.find(reference, node)) || [],
      );
      for (const next of [...node.children().filter((child) => !holdsData(child)), ...targets])
        if (typeof next.value === "object" && !reached.has(next.value)) reached.set(next.value, next);
    }
    this.#namesUsed.set(start.id, names);
    return names;
  }
}

function anchorNameOf(holder: Node): string | undefined {
  return holder.stringAt("$dynamicRef")?.split("#")[1];
}
