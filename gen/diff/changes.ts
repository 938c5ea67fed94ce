// Gathers findings into changes. One in a shared schema is one change, which lists the operations that reach it.
import type { Place } from "../diagnostic.js";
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
    for (const finding of findings) this.#add(site, finding, whereOf(site));
  }

  addSchemas(site: Site, schemas: Pair<Schema>, flow: Flow): void {
    this.#roots.push({ site, comparison: this.schemas.compare(schemas, flow) });
  }

  /** Call once, after all has been added. */
  finish(): Change[] {
    const changed = leadingToFindings(this.schemas.all);
    for (const root of this.#roots) if (changed.has(root.comparison)) this.#collect(root, changed);
    return [...this.#changes.values()].map((change) => ({ ...change, operations: [...change.operations] }));
  }

  #collect({ site, comparison: start }: Root, changed: Set<Comparison>): void {
    // A path starts anew at each named schema: `Author.name`, however it was reached.
    const paths = new Map([[start, start.name ?? ""]]);
    for (const [{ findings, inner }, path] of paths) {
      for (const finding of findings)
        this.#add(path === "" ? site : within(site, path.replace(/^\./, "")), finding, path);
      for (const { step, comparison } of inner)
        if (changed.has(comparison) && !paths.has(comparison)) paths.set(comparison, comparison.name ?? path + step);
    }
  }

  /** Findings with the same text, place and `identity` are one change. */
  #add(site: Site, { node, ...finding }: Finding, identity: string): void {
    const place = this.#placeOf(node) ?? this.#placeOf(site.node);
    const key = JSON.stringify([finding, place, identity]);
    const change = this.#changes.get(key) ?? {
      ...finding,
      where: whereOf(site),
      ...(place && { place }),
      operations: new Set(),
    };
    this.#changes.set(key, change);
    if (site.operation !== undefined) change.operations.add(site.operation);
  }

  #placeOf(node: object | undefined): Place | undefined {
    return node && (this.#sides.after.placeOf(node) ?? this.#sides.before.placeOf(node));
  }
}

function whereOf({ operation, steps }: Site): string {
  return [operation ?? [], steps].flat().join(", ");
}

function leadingToFindings(comparisons: Iterable<Comparison>): Set<Comparison> {
  const outer = new Map<Comparison, Comparison[]>();
  const leading = new Set<Comparison>();
  for (const each of comparisons) {
    if (each.findings.length > 0) leading.add(each);
    for (const { comparison } of each.inner) if (!outer.get(comparison)?.push(each)) outer.set(comparison, [each]);
  }
  for (const each of leading) for (const next of outer.get(each) ?? []) leading.add(next);
  return leading;
}
