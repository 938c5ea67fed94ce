// The typed layer of a generated server: schemas.ts, types.ts and index.ts.
import type { Api } from "../../model/api.js";
import { Namer, pascalCase } from "../../model/names.js";
import { BANNER, docComment, type Files, type ImportExtension, indent, list, quote, relativeImport } from "../code.js";
import { operationComment } from "./comments.js";
import { type ApiTypes, labelled, objectType, typeKey, typesOfApi, unionType } from "./index.js";
import { type HandlerTypeNames, handlerTypeNames } from "./operation-names.js";
import { isSecured, OperationTypes } from "./server-operation.js";
import { AUTH_PARAMETER, securityDeclarations, usedSchemes } from "./server-security.js";

export function emitServerTypes(api: Api, { importExtension }: { importExtension: ImportExtension }): Files {
  const types = typesOfApi(api);
  return new Map([
    ["schemas.ts", types.schemasModule("server")],
    ["types.ts", typesModule(api, types, importExtension)],
    ["index.ts", indexModule(api, importExtension)],
  ]);
}

function typesModule(api: Api, types: ApiTypes, extension: ImportExtension): string {
  const named = handlerTypeNames(api.operations, types.exported);
  const generic = usedSchemes(api).length > 0 ? `<${AUTH_PARAMETER}>` : "";
  const handlers = named.map((names) => {
    const type = `(request: ${requestReference(names)}) => specwire.MaybePromise<${names.reply}>`;
    return `${operationComment(names.operation)}${typeKey(names.operation.name)}: ${type}`;
  });
  const operationTypes = new OperationTypes(types);
  const declarations = named.flatMap(({ operation, request, reply }) => [
    operationTypes.requestDeclaration(isSecured(operation) ? request + generic : request, operation),
    `${labelled(`export type ${reply} =`, operationTypes.reply(operation))};`,
  ]);
  const settings = named.map((names) => {
    const bodies = labelled(`${requestReference(names)},`, operationTypes.encoded(names.operation));
    return `${typeKey(names.operation.name)}: specwire.OperationSettings<${bodies}>`;
  });
  return moduleOf([
    `import type * as specwire from "specwire/generated";\nimport type * as schemas from ${relativeImport("./schemas", extension)};`,
    "export type { schemas };",
    `${docComment("One handler for each operation.")}export interface Handlers${generic} ${objectType(handlers)}`,
    ...securityDeclarations(api),
    optionsDeclaration(api, operationTypes.errorBodies(api.operations)),
    ...declarations,
    `${docComment("What can be set for each operation alone.")}export interface Operations${generic} ${objectType(settings)}`,
    ...operationTypes.shared.declarations(),
  ]);
}

function requestReference({ operation, request }: HandlerTypeNames): string {
  return isSecured(operation) ? `${request}<Auth>` : request;
}

function optionsDeclaration(api: Api, errorBodies: string): string {
  const secured = usedSchemes(api).length > 0;
  const auth = secured ? "<Auth>" : "";
  const tags = unionType(api.operations.flatMap(({ tags }) => tags.map(quote)));
  const members = objectType([
    `handlers: specwire.Complete<Handlers${auth}, Missing>`,
    secured
      ? "security?: Missing extends true ? specwire.Some<Security<Auth>> : Security<Auth>"
      : "security?: Security",
    `${docComment("Operations that lack a handler or a security function answer 501.")}allowMissing?: Missing`,
    `operations?: specwire.Some<Operations${auth}>`,
    `${docComment("Runs around every handler, or around those with a tag or under a path.")}middleware?: specwire.ApiMiddleware<${tags}${secured ? ", Principals" : ""}>`,
  ]);
  const parameters = [...(secured ? [AUTH_PARAMETER] : []), "Missing extends boolean = false"];
  const needsSecurity = secured ? " & (Missing extends true ? unknown : { security: unknown })" : "";
  return `export type ApiOptions${list("<", parameters, ">")} = specwire.CommonOptions<${errorBodies}> & ${members}${needsSecurity};`;
}

function indexModule(api: Api, extension: ImportExtension): string {
  const from = (module: string): string => relativeImport(`./${module}`, extension);
  const schemes = usedSchemes(api);
  const secured = schemes.length > 0;
  const own = ["ApiOptions", "Handlers", "Operations", "Security", "schemas"];
  if (secured) own.push("Principals", "UnknownPrincipals");
  // The compiler infers a type parameter, but not a property of one, so each principal has its own.
  const namer = new Namer(["Principal"]);
  const principals = schemes.map((scheme) => ({ scheme, name: namer.claim(`${pascalCase(scheme)}Principal`) }));
  const parameters = principals.map(({ scheme, name }) => `${name} extends Principals[${quote(scheme)}]`);
  const auth = objectType(principals.map(({ scheme, name }) => `${typeKey(scheme)}: ${name}`));
  return moduleOf([
    [
      'import { type Api, buildApi } from "specwire/generated";',
      `import { definition } from ${from("operations")};`,
      `import type { ApiOptions${secured ? ", Principals" : ""} } from ${from("types")};`,
    ].join("\n"),
    [
      `export type * from ${from("schemas")};`,
      `export type * from ${from("types")};`,
      "// These keep their meaning where a schema has the same name. `schemas.Name` is always the schema.",
      `export type ${list("{", own, "}")} from ${from("types")};`,
      ...(api.webhooks.length > 0 ? [`export { createWebhooks } from ${from("webhooks")};`] : []),
    ].join("\n"),
    `${docComment(`${api.info.title}, ready for \`toExpress\`, \`toNode\` or \`toFetch\`.`)}export function createApi${list("<", [...parameters, "Missing extends boolean = false"], ">")}(
${indent(`options: ApiOptions<${secured ? `${auth}, ` : ""}Missing>,`)}
): Api {
  return buildApi(definition, options);
}`,
  ]);
}

function moduleOf(sections: string[]): string {
  return `${[BANNER, ...sections].join("\n\n")}\n`;
}
