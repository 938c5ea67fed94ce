import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { relativeImport } from "../../emit/code.js";
import { usedSchemes } from "../../emit/types/server-security.js";
import { loadDocument } from "../../load/index.js";
import { buildModel } from "../../model/index.js";
import { modulePath } from "../../output/disk.js";
import { compilesToCommonJs, importExtensionFor } from "../../output/project.js";
import { CONFIG_FILE, type Config, SETTINGS } from "../config/settings.js";
import type { Host } from "../init/hosts.js";
import { JsonFile } from "../init/json-file.js";
import { type Layout, layoutOf } from "../init/layout.js";
import { completePackage } from "../init/package.js";
import { STARTER_DOCUMENT, starterHandlers } from "../init/starter.js";
import { GITIGNORE, serverTemplate, tsconfigTemplate } from "../init/templates.js";
import { importExtensionOf } from "../init/toolchain.js";
import {
  checkClientName,
  generateWithProgress,
  OUTPUT_FLAGS,
  reportChanges,
  reportWarnings,
} from "../project/generation.js";
import { defineCommand, UsageError } from "../support/command.js";

type Settings = Config & Layout & { document: string; commonJs: boolean };

export const command = defineCommand({
  operands: ["[document]"],
  flags: { ...OUTPUT_FLAGS, entry: SETTINGS.entry },
  notes: `With no document, a small one is written. Flags are stored in ${CONFIG_FILE}. Nothing is overwritten.`,

  async run({ options, document, configFile }) {
    if (configFile !== CONFIG_FILE) throw new UsageError("init takes no --config. Run it in the project's own folder.");
    checkClientName(options.clientName);
    const config = new JsonFile(CONFIG_FILE);
    const manifest = new JsonFile("package.json");
    const given = documentIfAny(document);
    const layout = layoutOf(options, config.existed);
    const addsTsconfig = !existsSync("tsconfig.json") && isAllInSrc(layout);
    const { host, next } = completePackage(manifest, addsTsconfig || existsSync("tsconfig.json"));
    const importExtension = options.importExtension ?? importExtensionOf();
    // The package.json and the tsconfig.json that will decide this are not saved yet.
    const commonJs = manifest.get("type") !== "module" && (addsTsconfig || compilesToCommonJs(layout.server));
    const clientWith = options.clientWith ?? (commonJs && !config.existed ? ["commonjs" as const] : undefined);
    const chosen = { ...layout, importExtension, commonJs, clientWith };
    const settings: Settings = { document: given ?? "openapi.yaml", ...options, ...chosen };
    completeConfig(config, settings);

    if (given === undefined) writeStarter(settings);
    // A document that cannot be used stops this before anything else is written.
    const result = await generateWithProgress(settings);
    const securitySchemes = await schemesInUse(settings);

    for (const file of [config, manifest])
      if (file.save()) console.log(`${file.existed ? "added to" : "created "}  ${file.path}`);
    if (addsTsconfig) create("tsconfig.json", tsconfigTemplate(settings.importExtension === "ts"));
    create(".gitignore", GITIGNORE);
    writeServer(settings, host, securitySchemes);

    reportWarnings(result);
    reportChanges(settings, result);
    console.log(`\nNext: ${next}`);
    return 0;
  },
});

function documentIfAny(document: () => string): string | undefined {
  try {
    return document();
  } catch {
    return undefined;
  }
}

/** The tsconfig.json that `init` writes covers only `src`. */
function isAllInSrc({ entry, server, handlers }: Layout): boolean {
  return [entry, server, handlers].every((path) => resolve(path).startsWith(resolve("src") + sep));
}

function completeConfig(config: JsonFile, settings: Settings): void {
  const stored = config.get("document");
  if (typeof stored === "string" && resolve(stored.replaceAll("\\", "/")) !== resolve(settings.document))
    throw new UsageError(`${CONFIG_FILE} already names the document ${stored}. To use another, change it there.`);
  config.add(["$schema"], "./node_modules/specwire/config.schema.json");
  for (const name of Object.keys(SETTINGS)) config.add([name], settings[name as keyof Config]);
}

function writeStarter(settings: Settings): void {
  create(settings.document, STARTER_DOCUMENT);
  create(join(settings.handlers, "notes.ts"), starterHandlers(importOf(settings, settings.handlers, settings.server)));
}

function writeServer(settings: Settings, host: Host, securitySchemes: string[]): void {
  const serverImport = importOf(settings, dirname(settings.entry), settings.server);
  const handlersImport = importOf(settings, dirname(settings.entry), settings.handlers);
  create(settings.entry, serverTemplate({ host, serverImport, handlersImport, securitySchemes }));
}

function importOf(settings: Settings, from: string, folder: string): string {
  return relativeImport(modulePath(from, join(folder, "index")), importExtensionFor(settings));
}

async function schemesInUse({ document, allowRemote, tag }: Settings): Promise<string[]> {
  return usedSchemes(buildModel((await loadDocument(document, { allowRemote })).document, { tags: tag }));
}

function create(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(path, text, { flag: "wx" });
    console.log(`created   ${path}`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}
