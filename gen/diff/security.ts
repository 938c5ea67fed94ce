import type { OAuthFlow, SecurityRequirement, SecurityScheme } from "../load/reading/document.js";
import type { Api, Operation } from "../model/api.js";
import { allowingForSunset, both, type Finding, isRetired, type Pair, pairUp } from "./change.js";

/** A caller holds the credentials of one of the old requirements, and breaks if they meet none of the new. */
export function compareSecurity(operations: Pair<Operation>, old: Api): Finding[] {
  const { before, after } = both(operations, ({ security }) => (security.length > 0 ? security : [[]]));
  const refused = before.filter((held) => !after.some((needed) => meets(held, needed)));
  const admitted = after.filter((held) => !before.some((needed) => meets(held, needed)));
  const findings: Finding[] = [];
  if (refused.length > 0) {
    const message = `a caller with ${describe(refused)} is now refused; it needs ${describe(after)}`;
    const finding: Finding = { level: "breaking", rule: "security-tightened", message };
    const retired = refused.map((held) =>
      held.map(({ scheme }) => old.securitySchemes.get(scheme) ?? {}).find(isRetired),
    );
    findings.push(retired.includes(undefined) ? finding : allowingForSunset(finding, retired[0] ?? {}));
  } else if (admitted.length > 0) {
    findings.push({
      level: "compatible",
      rule: "security-loosened",
      message: `a caller with ${describe(admitted)} is now admitted`,
    });
  }
  return findings;
}

function meets(held: SecurityRequirement, needed: SecurityRequirement): boolean {
  return needed.every(({ scheme, scopes }) =>
    held.some(
      (credential) => credential.scheme === scheme && scopes.every((scope) => credential.scopes.includes(scope)),
    ),
  );
}

function describe(requirements: SecurityRequirement[]): string {
  const one = ({ scheme, scopes }: SecurityRequirement[number]): string =>
    scopes.length > 0 ? `${scheme} (${scopes.join(", ")})` : scheme;
  return requirements.map((requirement) => requirement.map(one).join(" and ") || "no credential").join(" or ");
}

/** What changed in how callers get and send the credential of a scheme. */
export function compareScheme(schemes: Pair<SecurityScheme>): Finding[] {
  const carriers = both(schemes, carrierOf);
  if (carriers.before !== carriers.after) {
    const message = `the credential is now ${carriers.after}, and was ${carriers.before}`;
    return [{ level: "breaking", rule: "security-scheme-changed", message, node: schemes.after }];
  }
  const { before, after } = schemes;
  if (before.type !== after.type) {
    // Whoever held a plain bearer token may go on sending it.
    const level = before.type === "http" ? "warning" : "breaking";
    return [
      {
        level,
        rule: "security-scheme-changed",
        message: `the type changed from ${before.type} to ${after.type}`,
        node: after,
      },
    ];
  }
  const flows = both(schemes, (scheme) => (scheme.type === "oauth2" ? scheme.flows : []));
  const findings = [
    ...compareUrls(
      "",
      both(schemes, (scheme) => ("urls" in scheme ? scheme.urls : {})),
    ),
    ...pairUp(flows, ({ name }) => name).flatMap(compareFlow),
  ];
  return findings.map((finding) => ({ node: after, ...finding }));
}

function compareFlow({ before, after }: Partial<Pair<OAuthFlow>>): Finding[] {
  const flow = `the ${(before ?? after)?.name} flow`;
  if (!before) return [{ level: "compatible", rule: "oauth-flow-added", message: `${flow} was added`, node: after }];
  if (!after) return [{ level: "breaking", rule: "oauth-flow-removed", message: `${flow} was removed`, node: before }];
  const scopes = pairUp({ before: before.scopes, after: after.scopes }, (scope) => scope).flatMap(
    (scope): Finding[] => {
      const name = JSON.stringify(scope.before ?? scope.after);
      // An authorization server may refuse a request for a scope that it does not know.
      if (scope.after === undefined)
        return [{ level: "breaking", rule: "oauth-scope-removed", message: `${flow} lost the scope ${name}` }];
      return scope.before === undefined
        ? [{ level: "compatible", rule: "oauth-scope-added", message: `${flow} gained the scope ${name}` }]
        : [];
    },
  );
  return [...compareUrls(` of ${flow}`, { before: before.urls, after: after.urls }), ...scopes].map((finding) => ({
    ...finding,
    node: after,
  }));
}

function compareUrls(owner: string, { before, after }: Pair<Record<string, string>>): Finding[] {
  return Object.keys({ ...before, ...after })
    .filter((field) => before[field] !== after[field])
    .map((field) => ({
      level: before[field] === undefined ? "compatible" : "breaking",
      rule: "oauth-url-changed",
      message: `the ${field}${owner} changed from ${before[field] ?? "none"} to ${after[field] ?? "none"}`,
    }));
}

function carrierOf(scheme: SecurityScheme): string {
  if (scheme.type === "apiKey")
    return `the ${scheme.in} value ${scheme.in === "header" ? scheme.name.toLowerCase() : scheme.name}`;
  if (scheme.type === "mutualTLS") return "a client certificate";
  return `HTTP ${scheme.type === "http" ? scheme.scheme : "bearer"} authentication`;
}
