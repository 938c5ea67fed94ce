// Gathers findings into changes. One in a shared schema is one change, which lists the operations that reach it.
import type { Place } from "../diagnostic.js";
import { append } from "../lists.js";
import type { Schema } from "../load/document.js";
import type { Change, Finding, Flow, Pair, Side } from "./change.js";
import { type Comparison, SchemaComparer } from "./schemas.js";

/** A part of an operation, such as one of its responses. */
export interface Site {
  operation?: string;
  steps: string[];
  /** Has the place for a finding with none of its own. */
  node?: object;
}

interface Root {
  site: Site;
  comparison: Comparison;
}

export function within(site: Site, step: string, node?: object): Site {
  return { ...site, steps: [...site.steps, step], node: node ?? site.node };
}

export class Changes {
  readonly schemas: SchemaComparer;
  readonly #sides: Pair<Side>;
  readonly #changes = new Map<string, Omit<Change, "operations"> & { operations: Set<string> }>();
  readonly #roots: Root[] = [];

  constructor(sides: Pair<Side>) {
    this.#sides = sides;
    this.schemas = new SchemaComparer(sides);
  }

  add(site: Site, ...findings: Finding[]): void {
    for (const finding of findings) this.#add(site, finding, whereOf(site), [site]);
  }

  addSchemas(site: Site, schemas: Pair<Schema>, flow: Flow): void {
    this.#roots.push({ site, comparison: this.schemas.compare(schemas, flow) });
  }

  /** Call once, after all has been added. */
  finish(): Change[] {
    const ways = shortestWays(this.#roots);
    const sitesReaching = this.#tracer(ways.keys());
    for (const [comparison, { site, path }] of ways) {
      if (comparison.findings.length === 0) continue;
      const affected = [site, ...sitesReaching(comparison)];
      const inner = path === "" ? site : within(site, path.replace(/^\./, ""));
      for (const finding of comparison.findings)
        this.#add(inner, { ...finding, node: finding.node ?? comparison.schemas.after.source }, path, affected);
    }
    return [...this.#changes.values()].map((change) => ({ ...change, operations: [...change.operations] }));
  }

  /** Makes a function that gives every site from which a comparison is reached, in the document's order. */
  #tracer(all: Iterable<Comparison>): (comparison: Comparison) => Site[] {
    const outer = new Map<Comparison, Comparison[]>();
    for (const each of all) for (const { comparison } of each.inner) append(outer, comparison, each);
    const rootsAt = new Map<Comparison, number[]>();
    for (const [index, { comparison }] of this.#roots.entries()) append(rootsAt, comparison, index);
    return (comparison) => {
      const reaching = new Set([comparison]);
      for (const each of reaching) for (const next of outer.get(each) ?? []) reaching.add(next);
      const indexes = [...reaching].flatMap((each) => rootsAt.get(each) ?? []).sort((a, b) => a - b);
      return indexes.flatMap((index) => this.#roots[index]?.site ?? []);
    };
  }

  /** Findings with the same text, place and `identity` are one change. */
  #add(site: Site, { node, cause: _cause, ...finding }: Finding, identity: string, affected: Site[]): void {
    const place = this.#placeOf(node) ?? this.#placeOf(site.node);
    const key = JSON.stringify([finding, place, identity]);
    const change = this.#changes.get(key) ?? {
      ...finding,
      where: whereOf(site),
      ...(place && { place }),
      operations: new Set(),
    };
    this.#changes.set(key, change);
    for (const { operation } of affected) if (operation !== undefined) change.operations.add(operation);
  }

  #placeOf(node: object | undefined): Place | undefined {
    return node && (this.#sides.after.placeOf(node) ?? this.#sides.before.placeOf(node));
  }
}

function whereOf({ operation, steps }: Site): string {
  return [operation ?? [], steps].flat().join(", ");
}

/** For each comparison, the nearest site and the path from it. A path starts anew at a named schema: `Author.name`. */
function shortestWays(roots: Root[]): Map<Comparison, { site: Site; path: string }> {
  const ways = new Map<Comparison, { site: Site; path: string }>();
  const reach = (comparison: Comparison, site: Site, path: string): void => {
    if (!ways.has(comparison)) ways.set(comparison, { site, path: comparison.name ?? path });
  };
  for (const { comparison, site } of roots) reach(comparison, site, "");
  for (const [{ inner }, { site, path }] of ways)
    for (const { step, comparison } of inner) reach(comparison, site, path + step);
  return ways;
}
