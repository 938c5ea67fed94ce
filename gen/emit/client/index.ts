import type { Api } from "../../model/api.js";
import type { Files } from "../code.js";
import { CoreUse, copyCore } from "./core-files.js";
import { emitDeclarations } from "./declarations.js";
import { emitDescriptors } from "./descriptors.js";
import { indexModule, operationsModule } from "./entry-points.js";
import { type ClientExtra, type EntryContext, entryPointsFor } from "./extras.js";
import { defaultPackageName, manifest } from "./manifest.js";
import { planCalls } from "./plan.js";
import { readme } from "./readme.js";

export interface EmitClientOptions extends Pick<EntryContext, "bundle" | "warn"> {
  /** The name of the package. The default comes from the document's title. */
  name?: string | undefined;
  extras?: readonly ClientExtra[] | undefined;
}

/** A package that `npm publish` takes as it is. */
export async function emitClient(
  api: Api,
  { name = defaultPackageName(api), extras = [], bundle, warn }: EmitClientOptions,
): Promise<Files> {
  const calls = planCalls(api, warn);
  const use = new CoreUse();
  const generated: Files = new Map([
    ["index.js", indexModule(api, use)],
    ["operations.js", operationsModule(calls, use)],
    ...emitDescriptors(api, calls, use),
    ...emitDeclarations(api, calls, use),
  ]);
  const entryPoints = entryPointsFor(api, extras);
  for (const [, { emit }] of entryPoints) {
    for (const [path, text] of await emit({ api, calls, core: use, bundle, warn })) generated.set(path, text);
  }
  const core = await copyCore(use);
  const code = [...generated, ...core.files];
  const paths = code.map(([path]) => path);
  return new Map([
    ["package.json", manifest(api, { name, paths, entryPoints, dependencies: core.dependencies })],
    // The package is ESM alone, which @arethetypeswrong/cli must be told.
    [".attw.json", '{ "profile": "esm-only" }\n'],
    ["README.md", readme(api, calls, name)],
    ...code,
  ]);
}
