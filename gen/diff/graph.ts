// The comparisons that operations reach, and the ways between them.

import type { Key } from "../model/schema/members.js";
import { append } from "../support/lists.js";
import type { Roles } from "./change.js";
import type { Message, Part } from "./example-message.js";
import type { Comparison } from "./schemas.js";

/** A part of an operation, such as one of its responses. */
export interface Site {
  operation?: string;
  steps: string[];
  /** Has the place for a finding with none of its own. */
  node?: object;
}

/** The comparison of a whole parameter, header or body. */
export interface Root {
  site: Site;
  comparison: Comparison;
  messages: Roles<Message>;
  parts: Roles<Part>;
}

/** A link, seen from the inner comparison. */
export interface Backlink {
  outer: Comparison;
  key: Key | undefined;
}

export function within(site: Site, step: string, node?: object): Site {
  return { ...site, steps: [...site.steps, step], node: node ?? site.node };
}

export function whereOf({ operation, steps }: Site): string {
  return [operation ?? [], steps].flat().join(", ");
}

export class Graph {
  /** For each comparison, the nearest site and the path from it. A path starts anew at a named schema: `Author.name`. */
  readonly ways = new Map<Comparison, { site: Site; path: string; isNamed: boolean }>();
  readonly #roots = new Map<Comparison, Root[]>();
  readonly #links = new Map<Comparison, Backlink[]>();

  constructor(roots: Root[]) {
    const reach = (comparison: Comparison, site: Site, path: string, isNamed: boolean): void => {
      const { name } = comparison;
      if (!this.ways.has(comparison))
        this.ways.set(comparison, { site, path: name ?? path, isNamed: isNamed || name !== undefined });
    };
    // In an order of their own, so that moving an operation within the document changes no `id`.
    const named = roots.map((root) => ({ root, where: whereOf(root.site) }));
    for (const { root } of named.sort((a, b) => Number(a.where > b.where) - Number(a.where < b.where))) {
      append(this.#roots, root.comparison, root);
      reach(root.comparison, root.site, "", false);
    }
    for (const [outer, { site, path, isNamed }] of this.ways) {
      for (const { step, key, comparison } of outer.inner) {
        append(this.#links, comparison, { outer, key });
        reach(comparison, site, path + step, isNamed);
      }
    }
  }

  rootsAt(comparison: Comparison): Root[] {
    return this.#roots.get(comparison) ?? [];
  }

  linksTo(comparison: Comparison): Backlink[] {
    return this.#links.get(comparison) ?? [];
  }

  /** Every site from which a comparison is reached, the nearest first. */
  sitesReaching(comparison: Comparison): Site[] {
    const reaching = new Set([comparison]);
    for (const each of reaching) for (const { outer } of this.linksTo(each)) reaching.add(outer);
    return [...reaching].flatMap((each) => this.rootsAt(each).map(({ site }) => site));
  }
}
