// Prints the `validators` entry point: each named schema as a Standard Schema, and `checkReply`.
import { holdsHttpDate } from "../../../runtime/http/date.js";
import type { Schema } from "../../load/reading/document.js";
import type { Api, Direction } from "../../model/api.js";
import { Namer } from "../../model/names.js";
import { BANNER, type Code, docComment, type Files, literal } from "../code.js";
import { shapeOf } from "../shapes/index.js";
import { typesOfApi } from "../types/index.js";
import { beyondJsonSearch } from "./contents.js";
import { IMPORT_CORE_TYPES } from "./declarations.js";
import { tableOf, unlessEmpty } from "./descriptors.js";
import type { EntryContext } from "./extras.js";
import { Imports } from "./imports.js";
import { exportedAs } from "./operations.js";
import type { Call } from "./plan.js";
import { importsOfTables, type Tables } from "./tables.js";

const IMPORTED = ["standardSchema", "checkResult", "revive", "checks", "shapes", "replies", "schemas", "core"];

export function emitValidators({ api, calls, tables }: EntryContext): Files {
  const imports = new Imports();
  const isBeyondJson = beyondJsonSearch();
  const schemas = schemasOf(api);
  const namer = new Namer([...IMPORTED, ...schemas.keys()]);
  const code: string[] = [];
  const types: string[] = [];

  for (const [name, [schemaName, direction]] of schemas) {
    const schema = api.resolveNamed(schemaName, direction);
    const shape = shapeOf(schema);
    const operands = [tables.validator(schema, name)?.text ?? "undefined"];
    if (isBeyondJson(shape))
      operands.push(
        `(plain) => ${imports.use("data/revive", "revive").text}(plain, ${tables.shape(shape, name).text})`,
      );
    const local = IMPORTED.includes(name) ? namer.claim(`_${name}`) : name;
    const made = `${imports.use("client/extras/validation", "standardSchema").text}(${operands.join(", ")})`;
    code.push(exportedAs(name, local, `const ${local} = /* @__PURE__ */ ${made};`));
    const constant = exportedAs(name, local, `declare const ${local}: core.StandardSchema<schemas.${name}>;`);
    const alias = `${local === name ? "export " : ""}type ${local} = schemas.${name};`;
    types.push(`${docComment(schema.annotations.description)}${constant}\n${alias}`);
  }

  const checker = namer.claim("checkReply");
  const replies = Object.fromEntries(calls.map((call) => [call.operation.name, replyChecks(call, api, tables)]));
  const check = `${imports.use("client/extras/validation", "checkResult").text}(result, name, replies[name])`;
  const body = [
    code.join("\n"),
    `const replies = ${literal(replies)};`,
    `export function ${checker}(result, { name }) {\n  ${check};\n}`,
  ].join("\n\n");
  types.push(
    `/** For the \`checkReply\` option: throws an \`ApiError\` where a reply breaks the document. */
export declare function ${checker}(result: core.AnyResult, operation: core.OperationInfo): void;`,
  );

  const typesHead = [BANNER, IMPORT_CORE_TYPES, 'import type * as schemas from "./schemas.js";'].join("\n");
  return new Map([
    ["validators.js", `${[BANNER, ...imports.print(), ...importsOfTables(body)].join("\n")}\n\n${body}\n`],
    ["validators.d.ts", `${[typesHead, ...types, "export {};"].join("\n\n")}\n`],
  ]);
}

/** By the names of their types. A schema that differs in a request has a second one, such as `BookInput`. */
function schemasOf(api: Api): Map<string, [schemaName: string, direction: Direction]> {
  const schemas: ReturnType<typeof schemasOf> = new Map();
  for (const schemaName of api.typeNames.keys()) {
    for (const direction of ["response", "request"] as const) {
      const name = typesOfApi(api).nameOf(schemaName, { direction, side: "receiver" });
      if (!schemas.has(name)) schemas.set(name, [schemaName, direction]);
    }
  }
  return schemas;
}

function replyChecks(call: Call, api: Api, tables: Tables): object {
  const checkOf = ({ schema }: { schema: Schema }): Code | undefined =>
    tables.validator(api.resolve(schema, "response"), `${call.stem}Reply`);
  return tableOf(call, ({ content, headers }) => ({
    content: unlessEmpty(
      content.map((one) => ({
        mediaType: one.mediaType,
        check: one.kind === "binary" ? undefined : checkOf(one),
        stream: one.kind === "stream" || undefined,
      })),
    ),
    // A browser hides the cookies of a reply.
    headers: unlessEmpty(
      headers
        .filter(({ name }) => name !== "set-cookie")
        .map((header) => ({
          name: header.name,
          check: holdsHttpDate(header.name) ? undefined : checkOf(header),
          required: header.required || undefined,
        })),
    ),
  }));
}
