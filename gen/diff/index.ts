// What changed for the consumers of an API between two versions of its document.
import { correctDefaults } from "../emit/validators/defaults.js";
import { defaultUrlOf } from "../load/api/servers.js";
import type { LoadedDocument } from "../load/index.js";
import type { Server } from "../load/reading/document.js";
import type { Api, Operation } from "../model/api.js";
import { buildModel } from "../model/index.js";
import { compareDeprecation } from "./annotations.js";
import { allowingForSunset, both, type Change, type Finding, type Pair, pairUp, type Side } from "./change.js";
import { Changes } from "./changes.js";
import type { Site } from "./graph.js";
import { MessageComparer } from "./messages.js";
import { canonical } from "./sameness.js";
import { compareScheme, compareSecurity } from "./security.js";

export interface Diff {
  /** Whether any change is breaking, apart from the accepted ones. */
  breaking: boolean;
  /** The step that the version of the client package needs. */
  semver: "major" | "minor" | "patch" | "none";
  /** Breaking changes first, then warnings. */
  changes: Change[];
}

type Loaded = Pick<LoadedDocument, "document" | "placeOf" | "defaults">;

/** `accepted` has the ids of changes that a team has agreed to. */
export function diffDocuments(before: Loaded, after: Loaded, accepted: ReadonlySet<string> = new Set()): Diff {
  const sides = both({ before, after }, ({ document, placeOf, defaults }): Side => {
    const api = buildModel(document);
    correctDefaults(defaults, api);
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

  const changes = found
    .finish()
    .map((change): Change => (accepted.has(change.id) ? { ...change, accepted: true } : change));
  const breaking = changes.some((change) => change.level === "breaking" && !change.accepted);
  if (changes.length === 0)
    return { breaking, semver: contentsOf(before) === contentsOf(after) ? "none" : "patch", changes };
  return { breaking, semver: changes.every(({ level }) => level === "compatible") ? "minor" : "major", changes };
}

/** All that reaches the client package, which is more than its behaviour: descriptions do too. */
function contentsOf({ document }: Loaded): string {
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
      changes.add(
        site,
        allowingForSunset({ level: "breaking", rule: `${kind}-removed`, message: `the ${kind} was removed` }, before),
      );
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
      changes.add(
        site,
        ...compareSecurity(pair, sides.before.api),
        ...compareServers(both(pair, ({ servers = [] }) => servers)),
      );
      for (const name of schemesOf(before).filter((one) => schemesOf(after).includes(one))) {
        const { before: was, after: now } = both(sides, ({ api }) => api.securitySchemes.get(name));
        if (was && now)
          changes.addShared(`security scheme ${name}`, site, ...compareScheme({ before: was, after: now }));
      }
      messages.request(site, pair, { direction: "request", sent: sendsRequest });
      messages.responses(
        site,
        both(pair, ({ responses }) => responses),
        { direction: "response", sent: !sendsRequest },
      );
    }
  }
}

function schemesOf({ security }: Operation): string[] {
  return security.flat().map(({ scheme }) => scheme);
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
