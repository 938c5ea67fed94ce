import { FORMAT_VERSION, type SchemeDefinition } from "../../../runtime/definition.js";
import type { SecurityScheme } from "../../load/reading/document.js";
import type { Api } from "../../model/api.js";
import { camelCase, Namer } from "../../model/names.js";
import { Code, type Files, type ImportExtension, literal, quote, relativeImport } from "../code.js";
import { ShapeTable } from "../shapes/table.js";
import { emitServerTypes } from "../types/server.js";
import { ValidatorModule } from "../validators/index.js";
import { moduleOf, runtimeImport, shapesModule, siblingImport } from "./modules.js";
import { OperationTable, type Tables } from "./operation-table.js";
import { markUnchecked } from "./unchecked.js";
import { WriterTable } from "./writer-table.js";

export interface ServerOptions {
  importExtension: ImportExtension;
  /** Whether the user's compiler turns the output into CommonJS. */
  commonJs?: boolean | undefined;
}

export async function emitServer(api: Api, { importExtension, commonJs = false }: ServerOptions): Promise<Files> {
  const [validators, replyValidators] = [new ValidatorModule(), new ValidatorModule()];
  const shapes = new ShapeTable({
    language: "typescript",
    validatorOf(schema, hint) {
      const isOfReply = schema.direction === "response";
      const name = (isOfReply ? replyValidators : validators).add(schema, hint);
      return name && `${isOfReply ? "replyValidators" : "validators"}.${name}`;
    },
  });
  const tables: Tables = { shapes, writers: new WriterTable(shapes), validators, replyValidators };
  const operations = operationsModule(api, tables, importExtension, commonJs);
  const writers = writersModule(tables.writers.print(), importExtension);
  const webhooks = api.webhooks.length > 0 ? (await import("./webhooks.js")).emitSender(api, importExtension) : [];
  const types = emitServerTypes(api, { importExtension });
  const files = new Map([
    ...types,
    ["operations.ts", operations],
    ["shapes.ts", shapesModule(shapes.print(), importExtension)],
    ["writers.ts", writers],
    ["validators.ts", validators.print()],
    ["reply-validators.ts", replyValidators.print()],
    ...webhooks,
  ]);
  return markUnchecked(files);
}

function operationsModule(api: Api, tables: Tables, extension: ImportExtension, commonJs: boolean): string {
  const table = new OperationTable(api, tables);
  const namer = new Namer();
  const constants = api.operations.map((operation) => ({
    name: namer.claim(`${operation.name}Operation`),
    value: table.define(operation),
  }));
  const formats = [...table.formats].filter((name) => name !== "json").sort();
  const definition = {
    formatVersion: FORMAT_VERSION,
    formats: Object.fromEntries(formats.map((name) => [name, new Code(camelCase(name))])),
    securitySchemes: Object.fromEntries(
      [...api.securitySchemes].map(([name, scheme]) => [name, schemeCode(name, schemeOf(scheme))]),
    ),
    operations: constants.map(({ name }) => new Code(name)),
    loadReplyValidators: lazyImport(relativeImport("./reply-validators", extension), commonJs),
  };
  const body = [
    ...constants.map(({ name, value }) => `const ${name}: OperationDefinition = ${literal(value)};`),
    `export const definition: ApiDefinition = ${literal(definition)};`,
  ].join("\n\n");
  const imports = [
    runtimeImport(["type ApiDefinition", "type OperationDefinition"], body),
    ...formats.map((name) => `import { ${camelCase(name)} } from ${quote(`specwire/generated/codecs/${name}`)};`),
    ...["shapes", "validators", "writers"].map((module) => siblingImport(module, body, extension)),
  ];
  return moduleOf(imports, body);
}

/**
 * In CommonJS `import()` may be left as it is, and then fails under Jest, and on Node for a path without an extension.
 * `require` alone would fail under Vitest, which runs the same sources as ES modules.
 */
function lazyImport(specifier: string, commonJs: boolean): Code {
  return new Code(`() => import(${specifier})${commonJs ? `.catch(() => require(${specifier}))` : ""}`);
}

function writersModule(body: string, extension: ImportExtension): string {
  return moduleOf(
    [
      runtimeImport(["branchOf", "getField", "isFields", "key", "type Writer"], body),
      siblingImport("shapes", body, extension),
    ],
    body,
  );
}

/** Under a key such as `constructor`, the compiler takes the expected type from `Object`, and so widens the literals. */
function schemeCode(name: string, scheme: SchemeDefinition): Code {
  return new Code(literal(scheme) + (name in Object.prototype ? " as const" : ""));
}

/** OAuth 2 and OpenID Connect send their tokens as bearer tokens. */
function schemeOf(scheme: SecurityScheme): SchemeDefinition {
  if (scheme.type === "apiKey") return { type: "apiKey", in: scheme.in, name: scheme.name };
  if (scheme.type === "mutualTLS") return { type: "mutualTLS" };
  return { type: "http", scheme: scheme.type === "http" ? scheme.scheme : "bearer" };
}
