// Prints index.js.
import type { Server } from "../../load/reading/document.js";
import type { Api } from "../../model/api.js";
import { BANNER, Code, indent, list, literal, member, quote } from "../code.js";
import { descriptorOf, IMPORT_DESCRIPTORS } from "./descriptors.js";
import { Imports, runtimeModule } from "./imports.js";
import { type Call, usesClientCredentials } from "./plan.js";

export function indexModule(api: Api, calls: readonly Call[]): string {
  const imports = new Imports();
  imports.use("client/bind", "bind");
  const iterator = (call: Call, name: string): Code =>
    new Code(`(...given) => ${imports.use("client/pagination", name).text}(${descriptorOf(call, "Paging")}, ...given)`);
  const paged = calls.filter(({ paging }) => paging);
  const helpers = paged.map((call) => [
    call.operation.name,
    { pages: iterator(call, "pagesOf"), items: call.paging?.items && iterator(call, "itemsOf") },
  ]);
  const extras = literal({
    formats: new Code("descriptors.formats"),
    writeAsIs: imports.use("client/bodies/write", "writeAsIs"),
    helpers: helpers.length > 0 ? Object.fromEntries(helpers) : undefined,
  });
  const operations = calls.map((call) => descriptorOf(call));

  return `${[BANNER, ...imports.print(), IMPORT_DESCRIPTORS].join("\n")}

export { ApiError, isDeclaredFailure, unwrap } from ${runtimeModule("client/result")};
${usesClientCredentials(api) ? `export { clientCredentials } from ${runtimeModule("client/client-credentials")};\n` : ""}
export const servers = ${list("[", api.servers.map(serverFunction), "]")};

export function createClient(options) {
${indent(`const operations = ${list("[", operations, "]")};\nreturn bind(operations, options, ${extras});`)}
}
`;
}

function serverFunction({ url, variables }: Server): string {
  const pieces = url.split(/\{([^}]*)\}/).map((piece, index) => {
    if (index % 2 === 0) return piece && quote(piece);
    if (!Object.hasOwn(variables, piece)) return quote(`{${piece}}`);
    // Every object inherits a `constructor`.
    const given = piece in Object.prototype ? "Object.assign(Object.create(null), variables)" : "variables";
    return `(${given}${member(piece)} ?? ${literal(variables[piece]?.default)})`;
  });
  const expression = pieces.filter(Boolean).join(" + ") || '""';
  return `(${Object.keys(variables).length > 0 ? "variables = {}" : ""}) => ${expression}`;
}
