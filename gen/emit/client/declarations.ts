// Prints index.d.ts.

import type { Parameter, SecurityScheme, Server } from "../../load/reading/document.js";
import type { Api } from "../../model/api.js";
import { append } from "../../support/lists.js";
import { BANNER, docComment, indent, list, quote } from "../code.js";
import { shapeOf } from "../shapes/index.js";
import { labelled, objectType, typeKey, unionType } from "../types/index.js";
import { asCalled } from "./call-types.js";
import { GROUPS } from "./groups.js";
import { runtimeModule } from "./imports.js";
import { usesClientCredentials } from "./plan.js";
import { commentOn, pageTypes, signatureOf, type TypedCall, type TypedCalls } from "./signatures.js";

/** The core's types are all exported, so that a library can name whatever it infers from a call. */
const CORE_TYPES = {
  "client/options":
    "BasicCredential ClientCredentials ClientCredentialsOptions Codec Credential Init Middleware NativeFile OperationInfo Options RetryOptions",
  "client/result":
    "AnyResult DeclaredFailure Failure FailureStatus FailureStatusExcept Result Statuses Success SuccessStatus SuccessStatusExcept TextHeaders UndeclaredFailure",
  "client/method-types":
    "GivenParameters IfGiven ItemAt Omissible Optional RemainingArgs StandardIssue StandardSchema SuccessBody WithItems WithOptionalFields WithPages WithUrl",
};

/** Each module of the core is in one file, so this reaches the types of them all. */
export const IMPORT_CORE_TYPES = `import type * as core from ${runtimeModule("client/method-types")};`;

export function indexDeclarations(api: Api, { calls, claim }: TypedCalls): string {
  const names = {
    credentials: claim("Credentials"),
    shared: claim("SharedParameters"),
    helpers: claim("ClientHelpers"),
    whole: claim("ApiClient"),
  };
  const reexports = Object.entries(CORE_TYPES).map(([path, types]) => {
    const bindings = types.split(" ").map((name) => [...new Set([name, claim(name)])].join(" as "));
    return `export type ${list("{", bindings, "}")} from ${runtimeModule(path)};`;
  });
  const variants = [...new Set(calls.flatMap(({ variants }) => variants))].join(" | ");
  const credentials = [...api.securitySchemes].flatMap(([name, scheme]) => credentialField(name, scheme));
  const typeParameters = [
    "Accept extends string = string",
    `Path extends ${names.shared}["path"] = {}`,
    `Query extends ${names.shared}["query"] = {}`,
    "HeaderFields extends Record<string, string> | Headers = {}",
    `Cookies extends ${names.shared}["cookies"] = {}`,
  ];
  const given = ["path?: Path", "query?: Query", "headers?: HeaderFields", "cookies?: Cookies"];

  return `${BANNER}
${IMPORT_CORE_TYPES}
import type * as schemas from "./schemas.js";

${reexports.join("\n")}
export { ApiError, isDeclaredFailure, unwrap } from ${runtimeModule("client/result")};
${usesClientCredentials(api) ? `export { clientCredentials } from ${runtimeModule("client/client-credentials")};\n` : ""}
/** The servers that the document lists. Each gives a \`baseUrl\`. */
export declare const servers: readonly ${list("[", api.servers.map(serverType), "]")};

/** Makes a client with a method for each operation. Its options apply to every call. */
export declare function createClient${list("<", typeParameters, ">")}(
  options?: ClientOptions<Accept> & ${objectType(given.map((field) => `${field} | undefined`))},
): ${names.whole}<${variants ? `Accept extends ${variants} ? Accept : string` : "string"}, core.GivenParameters<Path, Query, HeaderFields, Cookies>>;

/** Credentials by security scheme. */
export type ${names.credentials} = ${credentials.length > 0 ? objectType(credentials) : "Record<string, never>"};

/** The parameters that may be given once, for every operation that has them. */
export interface ${names.shared} {
${indent((["path", "query", "cookies"] as const).map((group) => `${group}: ${sharedParameters(api, calls, group)};`).join("\n"))}
}

/** Options for a client, or for one call. */
export interface ClientOptions<Accept extends string = string> extends core.Options {
  accept?: Accept | undefined;
  auth?: ${names.credentials} | undefined;
  path?: ${names.shared}["path"] | undefined;
  query?: ${names.shared}["query"] | undefined;
  cookies?: ${names.shared}["cookies"] | undefined;
}

${docComment(api.info.title)}export interface Client${variants ? "<Accept extends string = string>" : ""} {
${indent(calls.map(method).join("\n"))}
}

/** What \`createClient\` gives: the methods of \`Client\`, each with its helpers. */
export type ${names.whole}<Accept extends string = string, Given = never> = Client${variants ? "<Accept>" : ""} & ${names.helpers}<Accept, Given>;

/** \`Given\` names the parameters that the client was given, which each call may then leave out. */
export interface ${names.helpers}<Accept extends string, Given> {
${indent(calls.map(helpers).join("\n"))}
}
${calls.map(({ declarations }) => `\n${declarations}\n`).join("")}`;
}

function method(call: TypedCall): string {
  const { generic, args, options, result } = signatureOf(call, "", "Accept");
  const parameters = [`args${call.argsRequired ? "" : "?"}: ${args}`, `options?: ${options}`];
  // In an interface, `new(…)` would be a constructor.
  const name = call.operation.name === "new" ? '"new"' : call.operation.name;
  return `${commentOn(call)}${name}${generic}${list("(", parameters, ")")}: Promise<${result}>;`;
}

function helpers(call: TypedCall): string {
  const { generic, args, options, result } = signatureOf(call, "", "Accept");
  const requiresAny = asCalled(call).parameters.some(({ required }) => required);
  const remaining = requiresAny ? `core.RemainingArgs<${args}, Given>` : args;
  const { page, item } = pageTypes(call);
  const relaxed = `${generic}(args: core.Omissible<${remaining}>, options?: ${options}) => Promise<${result}>`;
  const parts = [
    `core.WithUrl<${call.takes.length > 0 ? `Omit<${remaining}, "body"> & { body?: unknown }` : remaining}, ClientOptions>`,
    call.paging && `core.WithPages<${remaining}, ${page}, ClientOptions>`,
    item && `core.WithItems<${remaining}, ${item}, ClientOptions>`,
    requiresAny && `core.IfGiven<${args}, Given, ${relaxed}>`,
  ];
  return `${call.operation.name}: ${parts.filter(Boolean).join(" &\n  ")};`;
}

/** Those that an operation requires, or that several have. Each has the types that its operations give it. */
function sharedParameters(api: Api, calls: readonly TypedCall[], group: "path" | "query" | "cookies"): string {
  const uses = new Map<string, { parameter: Parameter; call: TypedCall }[]>();
  for (const call of calls) {
    for (const parameter of call.operation.parameters)
      if (GROUPS[parameter.in] === group) append(uses, parameter.name, { parameter, call });
  }
  const fields = [...uses].flatMap(([name, found]) => {
    const [first] = found;
    if (!first || (found.length === 1 && !first.parameter.required) || name in Object.prototype) return [];
    const byKind = new Map(
      found.map(({ parameter, call }) => [shapeOf(api.resolve(parameter.schema, "request")).type, call]),
    );
    const types = [...byKind.values()].map(({ argsName }) => `NonNullable<${argsName}["${group}"]>[${quote(name)}]`);
    return labelled(`${typeKey(name)}?:`, unionType([...types, "undefined"]));
  });
  return fields.length > 0 ? objectType(fields) : "Record<string, never>";
}

function credentialField(name: string, scheme: SecurityScheme): string[] {
  if (scheme.type === "mutualTLS") return [];
  const isBasic = scheme.type === "http" && scheme.scheme === "basic";
  const flow = scheme.type === "oauth2" || scheme.type === "openIdConnect" ? " | core.ClientCredentials" : "";
  const type = isBasic ? "core.Credential<core.BasicCredential>" : `core.Credential${flow}`;
  return [`${docComment(scheme.description, scheme.deprecated && "@deprecated")}${typeKey(name)}?: ${type}`];
}

function serverType({ url, variables }: Server): string {
  const fields = Object.entries(variables).map(
    ([name, variable]) =>
      `${docComment(variable.description, `@default ${quote(variable.default)}`)}${typeKey(name)}?: ${variable.enum?.map(quote).join(" | ") || "string"}`,
  );
  return `${docComment(url)}(${fields.length > 0 ? `variables?: ${objectType(fields)}` : ""}) => string`;
}
