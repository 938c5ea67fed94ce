// Puts a generated server's code into modules, with the imports that it uses.
import { camelCase } from "../../model/names.js";
import { BANNER, type ImportExtension, list, relativeImport, withoutStrings } from "../code.js";

export function shapesModule(body: string, extension: ImportExtension): string {
  return moduleOf(
    [
      runtimeImport(["type Shape", "type SingleShape"], body),
      ...["reply-validators", "validators", "webhook-validators"].map((module) =>
        siblingImport(module, body, extension),
      ),
    ],
    body,
  );
}

/** Imports only what `body` uses, since a user's compiler may refuse unused names. */
export function runtimeImport(candidates: readonly string[], body: string): string {
  const code = withoutStrings(body);
  const used = candidates.filter((name) =>
    name.startsWith("type ") ? code.includes(`: ${name.slice(5)}`) : new RegExp(`[ !(]${name}\\(`).test(code),
  );
  if (used.length === 0) return "";
  const typesOnly = used.every((name) => name.startsWith("type "));
  return `import ${typesOnly ? "type " : ""}${list("{", typesOnly ? used.map((name) => name.slice(5)) : used, "}")} from "specwire/generated";`;
}

export function usesModule(body: string, module: string): boolean {
  return withoutStrings(body.replace(/^ *(\/\*\*| \*).*/gm, "")).includes(`${camelCase(module)}.`);
}

export function siblingImport(module: string, body: string, extension: ImportExtension): string {
  return usesModule(body, module)
    ? `import * as ${camelCase(module)} from ${relativeImport(`./${module}`, extension)};`
    : "";
}

export function moduleOf(imports: readonly string[], body: string): string {
  return `${[BANNER, ...imports.filter(Boolean)].join("\n")}\n\n${body || "export {};"}\n`;
}
