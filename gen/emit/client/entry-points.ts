// Prints the JavaScript of the package's two entry points.
import type { Server } from "../../load/document.js";
import type { Api } from "../../model/api.js";
import { isReserved, Namer } from "../../model/names.js";
import { BANNER, list, literal, member, quote } from "../code.js";
import type { CoreUse } from "./core-files.js";
import { descriptorName } from "./descriptors.js";
import type { Call } from "./plan.js";

export function indexModule({ servers }: Api, core: CoreUse): string {
  return `${BANNER}
import { bind } from ${core.module("client/bind")};
import * as descriptors from "./descriptors.js";

export { ApiError, unwrap } from ${core.module("client/result")};

export const servers = ${list("[", servers.map(serverFunction), "]")};

export function createClient(options) {
  return bind(Object.values(descriptors), options);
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

/** The name that each operation's function is declared under, where its own would not do or would hide an import. */
export function localNames(calls: readonly Call[]): Map<Call, string> {
  const imported = ["call", "descriptors", "awaitable", "operations", "types"];
  const namer = new Namer(calls.map(({ operation }) => operation.name));
  const usable = (name: string): boolean => !isReserved(name) && !imported.includes(name);
  return new Map(
    calls.map((call) => [
      call,
      usable(call.operation.name) ? call.operation.name : namer.claim(`_${call.operation.name}`),
    ]),
  );
}

/** Exports a declaration under the operation's name. */
export function exported(declaration: string, local: string, name: string): string {
  return local === name ? `export ${declaration}` : `${declaration}\nexport { ${local} as ${name} };`;
}

export function operationsModule(calls: readonly Call[], core: CoreUse): string {
  const imports = [
    BANNER,
    `import { call } from ${core.module("client/call")};`,
    'import * as descriptors from "./descriptors.js";',
  ];
  const functions = [...localNames(calls)].map(([call, local]) => {
    const { name } = call.operation;
    const calling = `call(descriptors.${descriptorName(call)}, options, args)`;
    if (name !== "then") return exported(`function ${local}(options, args) {\n  return ${calling};\n}`, local, name);
    imports.push(
      `import { awaitable } from ${core.module("client/bind")};`,
      'import * as operations from "./operations.js";',
    );
    const parts = [`(options, args) => ${calling}`, "operations", "(value) => { then = value; }"];
    return `export let then = /* @__PURE__ */ awaitable${list("(", parts, ")")};`;
  });
  return `${[imports.join("\n"), ...functions].join("\n\n")}\n`;
}
