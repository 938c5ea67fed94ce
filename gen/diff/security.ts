import type { SecurityRequirement, SecurityScheme } from "../load/document.js";
import type { Operation } from "../model/api.js";
import { both, type Finding, type Pair, type Side } from "./change.js";

/** A caller holds the credentials of one of the old requirements, and breaks if they meet none of the new. */
export function compareSecurity(operations: Pair<Operation>, sides: Pair<Side>): Finding[] {
  const { before, after } = both(operations, ({ security }) => (security.length > 0 ? security : [[]]));
  const refused = before.filter((held) => !after.some((needed) => meets(held, needed)));
  const admitted = after.filter((held) => !before.some((needed) => meets(held, needed)));
  const findings: Finding[] = [];
  if (refused.length > 0) {
    const message = `a caller with ${describe(refused)} is now refused; it needs ${describe(after)}`;
    findings.push({ level: "breaking", rule: "security-tightened", message });
  } else if (admitted.length > 0) {
    findings.push({
      level: "compatible",
      rule: "security-loosened",
      message: `a caller with ${describe(admitted)} is now admitted`,
    });
  }
  for (const name of new Set(before.flat().map(({ scheme }) => scheme))) {
    const schemes = both(sides, ({ api }) => api.securitySchemes.get(name));
    const { before: was, after: now } = both(schemes, (scheme) => scheme && carrierOf(scheme));
    if (was === now || !after.flat().some(({ scheme }) => scheme === name)) continue;
    const message = `the credential of ${JSON.stringify(name)} is now ${now}, and was ${was}`;
    findings.push({ level: "breaking", rule: "security-scheme-changed", message, node: schemes.after });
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

function carrierOf(scheme: SecurityScheme): string {
  if (scheme.type === "apiKey")
    return `the ${scheme.in} value ${scheme.in === "header" ? scheme.name.toLowerCase() : scheme.name}`;
  if (scheme.type === "mutualTLS") return "a client certificate";
  return `HTTP ${scheme.type === "http" ? scheme.scheme : "bearer"} authentication`;
}
