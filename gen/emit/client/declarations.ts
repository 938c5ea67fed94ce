// Prints the package's declaration files.
import type { SecurityScheme, Server } from "../../load/document.js";
import type { Api, Operation } from "../../model/api.js";
import { Namer } from "../../model/names.js";
import { BANNER, docComment, type Files, indent, list, quote } from "../code.js";
import { objectType, typeKey, typesOfApi } from "../types/index.js";
import { type CallTypes, callTypes } from "./call-types.js";
import type { CoreUse } from "./core-files.js";
import { exported, localNames } from "./entry-points.js";
import type { Call } from "./plan.js";

const OPTION_TYPES = "BasicCredential, Codec, Credential, Middleware, RetryOptions";

export function emitDeclarations(api: Api, calls: readonly Call[], core: CoreUse): Files {
  const types = typesOfApi(api);
  const schemas = types.schemasModule("client");
  // The author's schemas keep their names, and the types of calls give way.
  const namer = new Namer();
  const claim = (name: string): string => (types.exported.has(name) ? claim(`${name}_`) : namer.claim(name));
  const typed = new Map(calls.map((call) => [call, callTypes(call, types, claim)]));
  return new Map([
    ["schemas.d.ts", schemas],
    ["calls.d.ts", callsModule(api, typed, core)],
    ["index.d.ts", indexModule(api, typed, core)],
    ["operations.d.ts", operationsModule(typed)],
  ]);
}

function callsModule(api: Api, typed: Map<Call, CallTypes>, core: CoreUse): string {
  const declarations = [...typed.values()].map((types) => types.declarations);
  const methods = [...typed].map(([{ operation }, types]) => {
    const { generic, options, result } = signatureOf(types, "", "Accept");
    // In an interface, `new(…)` would be a constructor.
    const name = operation.name === "new" ? '"new"' : operation.name;
    const parameters = [`args${types.argsRequired ? "" : "?"}: ${types.argsName}`, `options?: ${options}`];
    return `${commentOn(operation)}${name}${generic}${list("(", parameters, ")")}: ${result};`;
  });
  const credentials = [...api.securitySchemes].flatMap(([name, scheme]) => credentialField(name, scheme));
  return `${BANNER}
import type { BasicCredential, Credential, Options } from ${core.types("client/options")};
import type { Failure, FailureStatus, Statuses, Success, SuccessStatus } from ${core.types("client/result")};
import type * as schemas from "./schemas.js";

/** Credentials by security scheme. */
export type Credentials = ${credentials.length > 0 ? objectType(credentials) : "Record<string, never>"};

/** Options for a client, or for one call. */
export interface ClientOptions<Accept extends string = string> extends Options {
  accept?: Accept | undefined;
  auth?: Credentials | undefined;
}

${docComment(api.info.title)}export interface Client${variantsOf(typed) ? "<Accept extends string = string>" : ""} {
${indent(methods.join("\n"))}
}
${declarations.map((text) => `\n${text}\n`).join("")}`;
}

/** Where `accept` changes the type of a body, the call is generic in it. */
function signatureOf(
  types: CallTypes,
  scope: string,
  fallback: string,
): Record<"generic" | "options" | "result", string> {
  if (types.variants.length === 0) {
    return { generic: "", options: `${scope}ClientOptions`, result: `Promise<${scope}${types.resultName}>` };
  }
  return {
    generic: `<Asked extends string = ${fallback}>`,
    options: `${scope}ClientOptions<Asked>`,
    result: `Promise<${scope}${types.resultName}<Asked>>`,
  };
}

function variantsOf(typed: Map<Call, CallTypes>): string {
  return [...new Set([...typed.values()].flatMap(({ variants }) => variants))].join(" | ");
}

function commentOn({ summary, description, method, path, deprecated }: Operation): string {
  return docComment(
    summary,
    description !== summary && description,
    `\`${method} ${path}\``,
    deprecated && "@deprecated",
  );
}

function credentialField(name: string, scheme: SecurityScheme): string[] {
  if (scheme.type === "mutualTLS") return [];
  const type = scheme.type === "http" && scheme.scheme === "basic" ? "Credential<BasicCredential>" : "Credential";
  return [`${docComment(scheme.description, scheme.deprecated && "@deprecated")}${typeKey(name)}?: ${type}`];
}

function indexModule(api: Api, typed: Map<Call, CallTypes>, core: CoreUse): string {
  const variants = variantsOf(typed);
  const signature = variants
    ? `<Accept extends string = string>(\n  options?: ClientOptions<Accept>,\n): Client<Accept extends ${variants} ? Accept : string>`
    : "(options?: ClientOptions): Client";
  // A schema named like one of the lesser types keeps its name.
  const free = (names: string): string[] => names.split(", ").filter((name) => !typesOfApi(api).exported.has(name));
  const calls = [...typed.values()].flatMap(({ argsName, resultName }) => [argsName, resultName]);
  return `${BANNER}
import type { Client, ClientOptions } from "./calls.js";

export type * from "./schemas.js";
export type * as schemas from "./schemas.js";
export type ${list("{", ["Client", "ClientOptions", ...free("Credentials"), ...calls], "}")} from "./calls.js";
export type ${list("{", free(OPTION_TYPES), "}")} from ${core.types("client/options")};
export type ${list("{", free("Failure, Result, Success"), "}")} from ${core.types("client/result")};
export { ApiError, unwrap } from ${core.types("client/result")};

/** The servers that the document lists. Each gives a \`baseUrl\`. */
export declare const servers: readonly ${list("[", api.servers.map(serverType), "]")};

/** Makes a client with a method for each operation. Its options apply to every call. */
export declare function createClient${signature};
`;
}

function serverType({ url, variables }: Server): string {
  const fields = Object.entries(variables).map(
    ([name, variable]) =>
      `${docComment(variable.description, `@default ${quote(variable.default)}`)}${typeKey(name)}?: ${variable.enum?.map(quote).join(" | ") || "string"}`,
  );
  return `${docComment(url)}(${fields.length > 0 ? `variables?: ${objectType(fields)}` : ""}) => string`;
}

function operationsModule(typed: Map<Call, CallTypes>): string {
  const locals = localNames([...typed.keys()]);
  const functions = [...typed].map(([call, types]) => {
    const { generic, options, result } = signatureOf(types, "types.", "string");
    const local = locals.get(call) ?? "";
    const parameters = types.argsRequired
      ? [`options: ${options}`, `args: types.${types.argsName}`]
      : [`options?: ${options}`, `args?: types.${types.argsName}`];
    const declaration = `declare function ${local}${generic}${list("(", parameters, ")")}: ${result};`;
    return commentOn(call.operation) + exported(declaration, local, call.operation.name);
  });
  return `${[`${BANNER}\nimport type * as types from "./calls.js";`, ...functions, "export {};"].join("\n\n")}\n`;
}
