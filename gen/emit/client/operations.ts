// Prints operations.js and its declarations: each operation as a function of its own.
import { isReserved, Namer } from "../../model/names.js";
import { BANNER, docComment, type Files, list } from "../code.js";
import { IMPORT_CORE_TYPES } from "./declarations.js";
import { descriptorOf, IMPORT_DESCRIPTORS } from "./descriptors.js";
import { Imports } from "./imports.js";
import { commentOn, optionsThenArgs, pageTypes, signatureOf, type TypedCall } from "./signatures.js";

const IMPORTED = ["call", "descriptors", "awaitable", "pagesOf", "itemsOf", "operations", "types", "core"];

export function emitOperations(calls: readonly TypedCall[]): Files {
  const imports = new Imports();
  const namer = new Namer([...IMPORTED, ...calls.map(({ operation }) => operation.name)]);
  const code: string[] = [];
  const types: string[] = [];

  for (const call of calls) {
    const { name } = call.operation;
    const signature = signatureOf(call, "types.");
    const parameters = list("(", optionsThenArgs(call, signature), ")");
    const add = (exportName: string, comment: string, result: string, expression: string): void => {
      const local =
        isReserved(exportName) || IMPORTED.includes(exportName) ? namer.claim(`_${exportName}`) : exportName;
      const exported = (declaration: string): string => exportedAs(exportName, local, declaration);
      types.push(comment + exported(`declare function ${local}${signature.generic}${parameters}: ${result};`));
      code.push(
        exportName === "then"
          ? thenFunction(expression, imports)
          : exported(`function ${local}(options, args) {\n  return ${expression};\n}`),
      );
    };
    const operands = `${descriptorOf(call)}, options, args`;
    add(
      name,
      commentOn(call),
      `Promise<${signature.result}>`,
      `${imports.use("client/call", "call").text}(${operands})`,
    );

    const addIterator = (suffix: string, comment: string, type: string): void => {
      const iterate = imports.use("client/pagination", `${suffix.toLowerCase()}Of`).text;
      const expression = `${iterate}(${descriptorOf(call, "Paging")}, ${operands})`;
      add(namer.claim(name + suffix), docComment(comment), `AsyncIterableIterator<${type}>`, expression);
    };
    const { page, item } = pageTypes(call, "types.");
    if (call.paging) addIterator("Pages", `The body of each page of \`${name}\`.`, page);
    if (item) addIterator("Items", `The items of every page of \`${name}\`.`, item);
  }

  const own = calls.some(({ operation }) => operation.name === "then")
    ? ['import * as operations from "./operations.js";']
    : [];
  const head = [BANNER, ...imports.print(), IMPORT_DESCRIPTORS, ...own].join("\n");
  const typesHead = [BANNER, IMPORT_CORE_TYPES, 'import type * as types from "./index.js";'].join("\n");
  return new Map([
    ["operations.js", `${[head, ...code].join("\n\n")}\n`],
    ["operations.d.ts", `${[typesHead, ...types, "export {};"].join("\n\n")}\n`],
  ]);
}

/** Exports a declaration, whose own name may differ because the wanted one is reserved or would hide an import. */
export function exportedAs(name: string, local: string, declaration: string): string {
  return local === name ? `export ${declaration}` : `${declaration}\nexport { ${local} as ${name} };`;
}

/** A module that exports `then` looks like a promise to `await import()`. */
function thenFunction(expression: string, imports: Imports): string {
  const parts = [`(options, args) => ${expression}`, "operations", "(value) => { then = value; }"];
  return `export let then = /* @__PURE__ */ ${imports.use("client/bind", "awaitable").text}${list("(", parts, ")")};`;
}
