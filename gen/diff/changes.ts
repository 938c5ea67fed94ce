// Gathers findings into changes. One in a shared schema is one change, which lists the operations that reach it.
import { createHash } from "node:crypto";
import type { Place } from "../support/diagnostic.js";
import { withinTime } from "../support/time-limit.js";
import type { Change, Finding, Flow, Pair, Side } from "./change.js";
import { both, rolesOf } from "./change.js";
import { findExample } from "./example.js";
import type { Message, Part } from "./example-message.js";
import { Graph, type Root, type Site, whereOf, within } from "./graph.js";
import { canonical } from "./sameness.js";
import { type Comparison, SchemaComparer } from "./schemas.js";

const MOST_MILLISECONDS = 10_000;
const LEVELS = ["breaking", "warning", "compatible"];

export class Changes {
  readonly schemas: SchemaComparer;
  readonly #sides: Pair<Side>;
  readonly #changes = new Map<string, Change>();
  readonly #roots: Root[] = [];

  constructor(sides: Pair<Side>) {
    this.#sides = sides;
    this.schemas = new SchemaComparer(sides);
  }

  add(site: Site, ...findings: Finding[]): void {
    for (const finding of findings) this.#add(idOf(finding, whereOf(site)), finding, site, [site]);
  }

  /** For a change in something that has a name of its own, such as a security scheme, and that an operation uses. */
  addShared(name: string, user: Site, ...findings: Finding[]): void {
    for (const finding of findings) this.#add(idOf(finding, name), finding, within(user, name), [user]);
  }

  addSchemas(site: Site, messages: Pair<Message>, parts: Pair<Part>, flow: Flow): void {
    const comparison = this.schemas.compare(
      both(parts, ({ schema }) => schema),
      flow,
    );
    this.#roots.push({ site, comparison, messages: rolesOf(messages, flow), parts: rolesOf(parts, flow) });
  }

  /** Call once, after all has been added. Breaking changes come first, then warnings. */
  finish(): Change[] {
    const graph = new Graph(this.#roots);
    for (const [comparison, { site, path, isNamed }] of graph.ways) {
      if (comparison.findings.length === 0) continue;
      const affected = graph.sitesReaching(comparison);
      const at = (start: Site): Site => (path === "" ? start : within(start, path.replace(/^\./, "")));
      for (const found of comparison.findings) {
        const id = idOf(found, isNamed ? path : whereOf(at(site)));
        const { finding, root } = this.#changes.get(id)?.example
          ? { finding: found }
          : proven(found, comparison, graph);
        const node = found.node ?? comparison.schemas.after.source ?? comparison.schemas.before.source;
        if (finding) this.#add(id, { ...finding, node }, at(root?.site ?? site), affected);
      }
    }
    return [...this.#changes.values()].sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  }

  #add(id: string, { level, rule, message, example, node }: Finding, site: Site, affected: Site[]): void {
    const known = this.#changes.get(id);
    const place = this.#placeOf(node) ?? this.#placeOf(site.node);
    const found = {
      id,
      level,
      rule,
      where: whereOf(site),
      message,
      ...(example && { example }),
      ...(place && { place }),
    };
    const isWorse = known && !known.example && (example || LEVELS.indexOf(level) < LEVELS.indexOf(known.level));
    const isFirst = !known || isWorse;
    const operations = [
      isFirst ? site.operation : undefined,
      ...(known?.operations ?? []),
      ...affected.map(({ operation }) => operation),
    ];
    this.#changes.set(id, {
      ...(isFirst ? found : known),
      operations: [...new Set(operations.filter((one) => one !== undefined))],
    });
  }

  #placeOf(node: object | undefined): Place | undefined {
    return node && (this.#sides.after.placeOf(node) ?? this.#sides.before.placeOf(node));
  }
}

/** Made of what changed and in which part of the API, and of nothing that moves with the document's text. */
function idOf({ level, rule, message, cause }: Finding, where: string): string {
  const values = cause?.keyword === "enum" ? cause.values?.map(canonical).sort() : undefined;
  const hash = createHash("sha256").update(JSON.stringify([level, where, message, values]));
  return `${rule}-${hash.digest("hex").slice(0, 10)}`;
}

/** The finding with its example, or with what the lack of one means. */
function proven(finding: Finding, comparison: Comparison, graph: Graph): { finding?: Finding; root?: Root } {
  const { cause } = finding;
  if (finding.level === "compatible" || !cause) return { finding };
  const outcome = withinTime(MOST_MILLISECONDS, () => findExample(comparison, cause, graph)) ?? {
    unproven: cause.unproven === "omit" ? "warning" : "breaking",
  };
  if ("example" in outcome) return { finding: { ...finding, example: outcome.example }, root: outcome.root };
  if (outcome.unproven === "omit") return {};
  const level = finding.level === "breaking" ? outcome.unproven : finding.level;
  return { finding: { ...finding, level, message: `${finding.message}; no example of a break was found` } };
}
