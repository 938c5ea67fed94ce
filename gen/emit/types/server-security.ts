// The types that carry a principal from its security function to the handlers.
import type { SecurityScheme } from "../../load/reading/document.js";
import type { Api } from "../../model/api.js";
import { docComment, quote } from "../code.js";
import { objectType, typeKey } from "./index.js";

/** The schemes that some operation asks for. */
export function usedSchemes({ operations }: Api): string[] {
  return [...new Set(operations.flatMap(({ security }) => security.flat().map(({ scheme }) => scheme)))];
}

export const AUTH_PARAMETER = "Auth extends UnknownPrincipals = Principals";

export function securityDeclarations(api: Api): string[] {
  const used = usedSchemes(api);
  const functions = [...api.securitySchemes].map(([name, scheme]) => {
    const [mark, principal] = used.includes(name) ? ["", `Auth[${quote(name)}]`] : ["?", "unknown"];
    const type = `specwire.Authenticate<${credentialType(scheme)}, ${principal}>`;
    return `${docComment(scheme.description)}${typeKey(name)}${mark}: ${type}`;
  });
  const security = `${docComment("For each scheme, the function that turns a credential into a principal.")}export interface Security`;
  if (used.length === 0) return [`${security} ${objectType(functions)}`];
  const howTo = [
    "What each security function gives. To name these types for all handlers at once, write in any module:",
    `\`declare module "./api/index.js" { interface Principals { ${typeKey(used[0] ?? "")}: User } }\``,
  ];
  return [
    `export interface UnknownPrincipals ${objectType(used.map((name) => `${typeKey(name)}: unknown`))}`,
    `${docComment(...howTo)}export interface Principals extends UnknownPrincipals {}`,
    `${security}<${AUTH_PARAMETER}> ${objectType(functions)}`,
  ];
}

function credentialType(scheme: SecurityScheme): string {
  return scheme.type === "http" && scheme.scheme === "basic" ? "specwire.BasicCredential" : "string";
}
