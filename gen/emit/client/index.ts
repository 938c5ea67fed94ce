import type { Api } from "../../model/api.js";
import type { Files } from "../code.js";
import { emitEnums } from "../types/enums.js";
import { typesOfApi } from "../types/index.js";
import { indexDeclarations } from "./declarations.js";
import { descriptorsModule } from "./descriptors.js";
import { type ClientExtra, type EntryContext, entryPointsFor } from "./extras.js";
import { link } from "./link.js";
import { indexModule } from "./main-module.js";
import { defaultPackageName, manifest } from "./manifest.js";
import { emitOperations } from "./operations.js";
import { planCalls } from "./plan.js";
import { readme } from "./readme.js";
import { typeCalls } from "./signatures.js";
import { Tables } from "./tables.js";

export interface EmitClientOptions extends Pick<EntryContext, "bundle" | "mockedReplies" | "warn"> {
  /** The name of the package. The default comes from the document's title. */
  name?: string | undefined;
  extras?: readonly ClientExtra[] | undefined;
}

/** A package that `npm publish` takes as it is. */
export async function emitClient(
  api: Api,
  { name = defaultPackageName(api), extras = [], ...given }: EmitClientOptions,
): Promise<Files> {
  const entryPoints = entryPointsFor(api, extras);
  const typed = typeCalls(api, planCalls(api, given.warn, extras.includes("json-only")));
  const { calls } = typed;
  const enums = emitEnums(api);
  const tables = new Tables();
  const generated: Files = new Map([
    ["index.js", indexModule(api, calls) + (enums ? ENUM_EXPORTS : "")],
    ["index.d.ts", indexDeclarations(api, typed) + schemaExports(enums ? "export" : "export type")],
    ["schemas.d.ts", typesOfApi(api).schemasModule("client") + (enums?.declarations ?? "")],
    ...(enums ? [["schemas.js", enums.module] as const] : []),
    ...emitOperations(calls),
    ["descriptors.js", descriptorsModule(api, calls, tables)],
  ]);
  for (const [, { emit }] of entryPoints) {
    for (const [path, text] of await emit({ api, calls, tables, name, ...given })) generated.set(path, text);
  }

  const { files, dependencies } = await link(new Map([...generated, ...tables.files()]));
  const commonJs = extras.includes("commonjs") ? await (await import("./commonjs.js")).commonJsBuild(files) : undefined;
  const code = [...files, ...(commonJs ?? [])];
  const paths = code.map(([path]) => path);
  return new Map([
    ["package.json", manifest(api, { name, paths, entryPoints, dependencies })],
    ["README.md", readme(api, calls, { name, entryPoints })],
    // A package that is ESM alone must say so to @arethetypeswrong/cli.
    ...(commonJs ? [] : [[".attw.json", '{ "profile": "esm-only" }\n'] as const]),
    ...code,
  ]);
}

// React Native's Babel preset cannot read `export * as`.
const ENUM_EXPORTS = `
import * as schemas from "./schemas.js";
export * from "./schemas.js";
export { schemas };
`;

/** `schemas.Name` reaches a schema whose name the package uses for something else. */
function schemaExports(keywords: "export" | "export type"): string {
  return `\n${keywords} * from "./schemas.js";\n${keywords} * as schemas from "./schemas.js";\n`;
}
