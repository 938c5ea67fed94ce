// What changed for the consumers of an API between two versions of its document.
import { defaultUrlOf } from "../load/api/servers.js";
import type { Server } from "../load/document.js";
import type { LoadedDocument } from "../load/index.js";
import type { Api, Operation } from "../model/api.js";
import { buildModel } from "../model/index.js";
import { compareDeprecation } from "./annotations.js";
import { both, type Change, type Finding, type Level, type Pair, pairUp, type Side } from "./change.js";
import { Changes, type Site } from "./changes.js";
import { MessageComparer } from "./messages.js";
import { canonical } from "./sameness.js";
import { compareSecurity } from "./security.js";

export interface Diff {
  breaking: boolean;
  /** The step that the version of the client package needs. */
  semver: "major" | "minor" | "patch" | "none";
  /** Breaking changes first, then warnings. */
  changes: Change[];
}

type Loaded = Pick<LoadedDocument, "document" | "placeOf">;

const LEVELS: Level[] = ["breaking", "warning", "compatible"];

export function diffDocuments(before: Loaded, after: Loaded): Diff {
  const sides = both({ before, after }, ({ document, placeOf }): Side => {
    const api = buildModel(document);
    return { api, placeOf: (node) => placeOf(api.sourceOf(node)) };
  });
  const apis = both(sides, ({ api }) => api);
  const found = new Changes(sides);
  compareOperations(
    "operation",
    both(apis, ({ operations }) => operations),
    sides,
    found,
  );
  compareOperations(
    "webhook",
    both(apis, ({ webhooks }) => webhooks),
    sides,
    found,
  );
  compareTypeNames(apis, found);
  found.add({ steps: ["servers"] }, ...compareServers(both(apis, ({ servers }) => servers)));

  const changes = found.finish().sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const worst = changes[0]?.level;
  const semver =
    worst === undefined
      ? textOf(before) === textOf(after)
        ? "none"
        : "patch"
      : worst === "compatible"
        ? "minor"
        : "major";
  return { breaking: worst === "breaking", semver, changes };
}

/** All that reaches the client package, which is more than its behaviour: descriptions do too. */
function textOf({ document }: Loaded): string {
  const maps = {
    schemas: Object.fromEntries(document.schemas),
    securitySchemes: Object.fromEntries(document.securitySchemes),
  };
  return canonical({ ...document, ...maps, info: { ...document.info, version: "" } });
}

function routeOf({ method, path, fixedQuery }: Operation): string {
  return `${method} ${path}${fixedQuery ? `?${new URLSearchParams(fixedQuery)}` : ""}`;
}

function compareOperations(
  kind: "operation" | "webhook",
  operations: Pair<Operation[]>,
  sides: Pair<Side>,
  changes: Changes,
): void {
  const shapeOf = (operation: Operation): string => routeOf(operation).replace(/\{[^}]*\}/g, "{}");
  const messages = new MessageComparer(sides, changes);
  // Consumers send the request of an operation, and receive that of a webhook.
  const sendsRequest = kind === "operation";

  for (const { before, after } of pairUp(
    operations,
    (each) => `${each.name} ${shapeOf(each)}`,
    routeOf,
    shapeOf,
    ({ name }) => name,
  )) {
    const node = before ?? after;
    if (!node) continue;
    const site: Site = {
      operation: `${sendsRequest ? "" : "webhook "}${routeOf(node)}`,
      steps: [],
      node: after ?? node,
    };
    if (!before) changes.add(site, { level: "compatible", rule: `${kind}-added`, message: `the ${kind} was added` });
    else if (!after)
      changes.add(site, { level: "breaking", rule: `${kind}-removed`, message: `the ${kind} was removed` });
    else {
      const pair = { before, after };
      if (shapeOf(before) !== shapeOf(after))
        changes.add(site, {
          level: "breaking",
          rule: `${kind}-moved`,
          message: `the ${kind} moved to ${routeOf(after)}`,
        });
      if (before.name !== after.name)
        changes.add(site, {
          level: "breaking",
          rule: `${kind}-renamed`,
          message: `its generated name changed from ${before.name} to ${after.name}`,
        });
      changes.add(site, ...compareDeprecation(pair));
      changes.add(site, ...compareSecurity(pair, sides), ...compareServers(both(pair, ({ servers = [] }) => servers)));
      messages.request(site, pair, { direction: "request", sent: sendsRequest });
      messages.responses(
        site,
        both(pair, ({ responses }) => responses),
        { direction: "response", sent: !sendsRequest },
      );
    }
  }
}

function compareTypeNames({ before, after }: Pair<Api>, changes: Changes): void {
  const exported = both({ before, after }, ({ typeNames }) => new Set(typeNames.values()));
  const added = new Map([...after.typeNames].filter(([, type]) => !exported.before.has(type)));
  for (const [name, type] of before.typeNames) {
    if (exported.after.has(type)) continue;
    const successor = [name, ...(changes.schemas.successors.get(name) ?? [])].find((other) => added.has(other));
    const finding: Finding =
      successor === undefined
        ? { level: "warning", rule: "type-removed", message: "the generated type was removed" }
        : {
            level: "breaking",
            rule: "type-renamed",
            message: `the generated type is now called ${added.get(successor)}`,
          };
    changes.add(successor === undefined ? typeSite(type, name, before) : typeSite(type, successor, after), finding);
    if (successor !== undefined) added.delete(successor);
  }
  for (const [name, type] of added)
    changes.add(typeSite(type, name, after), {
      level: "compatible",
      rule: "type-added",
      message: "the generated type was added",
    });
}

function typeSite(type: string, name: string, api: Api): Site {
  return { steps: [`type ${type}`], node: api.resolveNamed(name, "response").source };
}

function compareServers(servers: Pair<Server[]>): Finding[] {
  const { before, after } = both(servers, ([first]) => first && defaultUrlOf(first));
  if (before === after) return [];
  const message = `the default base URL changed from ${before ?? "none"} to ${after ?? "none"}`;
  return [
    {
      level: before === undefined ? "compatible" : "warning",
      rule: "server-changed",
      message,
      node: servers.after[0] ?? servers.before[0],
    },
  ];
}
