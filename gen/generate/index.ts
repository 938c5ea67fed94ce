// The generator as a whole, in memory: document -> model -> text. Writing the text is the job of output/.

import type { ClientExtra } from "../emit/client/extras.js";
import { type Files, type ImportExtension, makePrintable } from "../emit/code.js";
import { emitDocumentModule } from "../emit/document-module.js";
import type { ServerOptions } from "../emit/server/index.js";
import { correctDefaults } from "../emit/validators/defaults.js";
import { warnOfFormatLimits } from "../emit/warnings/formats.js";
import { warnOfUncheckedFormats } from "../emit/warnings/schemas.js";
import { type LoadedDocument, type LoadOptions, loadDocument } from "../load/index.js";
import type { Document } from "../load/reading/document.js";
import type { Api, Int64 } from "../model/api.js";
import { buildModel, type ModelOptions } from "../model/index.js";
import type { Diagnostic, Warn } from "../support/diagnostic.js";

export interface CodeOptions {
  /** The path of the OpenAPI document. */
  document: string;
  /** The client's package name. By default it is made from the document's title. */
  clientName?: string | undefined;
  /** Optional entry points of the client, and its CommonJS build. */
  clientWith?: readonly ClientExtra[] | undefined;
  /** Keeps only the operations with one of these tags, and the schemas that they reach. */
  tag?: readonly string[] | undefined;
  int64?: Int64 | undefined;
  /** Makes `format: date-time` a `Date`. */
  dates?: boolean | undefined;
  /** What relative imports in the server and the stubs end with. */
  importExtension?: ImportExtension | undefined;
  /** Adds `document.ts` to the server, for the reference page. */
  reference?: boolean | undefined;
  /** Follows `$ref`s to URLs. */
  allowRemote?: boolean | undefined;
  /** Is told of each stage as it begins, in words for a person. */
  onProgress?: ((stage: string) => void) | undefined;
}

export interface Generated {
  api: Api;
  server: Files | undefined;
  client: Files | undefined;
  warnings: Diagnostic[];
  /** The document, and every file that it refers to. */
  sources: string[];
}

export async function generateFiles(
  options: CodeOptions &
    Pick<LoadOptions, "audit"> &
    Pick<ModelOptions, "inferTypes"> &
    Pick<ServerOptions, "commonJs"> & { amend?(document: Document): void },
  wanted: { server: boolean; client: boolean },
): Promise<Generated> {
  const { document, clientName, tag, int64, importExtension = "js", allowRemote, audit, onProgress } = options;
  onProgress?.(`Reading ${document}`);
  const loaded = await loadDocument(document, { allowRemote, audit });
  options.amend?.(loaded.document);
  const api = buildModel(loaded.document, { tags: tag, int64, dates: options.dates, inferTypes: options.inferTypes });
  const corrected = correctDefaults(loaded.defaults, api);
  const { warn, warnings } = collectWarnings(loaded, api);
  warnOfFormatLimits(api, warn);
  warnOfUncheckedFormats(api, warn);
  if (audit) await (await import("../check/index.js")).check(api, warn);

  onProgress?.(`Generating code for ${api.operations.length} operations`);
  const serverEmitter = wanted.server ? await import("../emit/server/index.js") : undefined;
  const clientEmitter = wanted.client ? await import("../emit/client/index.js") : undefined;
  const [server, client] = await Promise.all([
    serverEmitter?.emitServer(api, { importExtension, commonJs: options.commonJs }),
    clientEmitter?.emitClient(api, {
      name: clientName,
      extras: options.clientWith,
      bundle: () => loaded.bundle(),
      mockedReplies: async (call) => (await import("../samples/client-replies.js")).mockedReplies(call, api),
      warn,
    }),
  ]);
  if (options.reference) server?.set("document.ts", emitDocumentModule(await loaded.bundle()));
  for (const files of [server, client]) if (files) makePrintable(files);
  return { api, server, client, warnings: [...loaded.diagnostics, ...corrected, ...warnings()], sources: loaded.files };
}

/** Both emitters may warn of the same thing, and either may be first. The result has no repeats and a fixed order. */
function collectWarnings(loaded: LoadedDocument, api: Api): { warn: Warn; warnings(): Diagnostic[] } {
  const found = new Map<string, Diagnostic>();
  return {
    warn(node, warning) {
      const place = loaded.placeOf(api.sourceOf(node));
      const key = [place?.file, place?.line, place?.column, warning.code, warning.message].join(" ");
      found.set(key, { severity: "warning", ...warning, ...(place && { place }) });
    },
    warnings() {
      const { compare } = new Intl.Collator("en", { numeric: true });
      return [...found].sort(([a], [b]) => compare(a, b)).map(([, warning]) => warning);
    },
  };
}
