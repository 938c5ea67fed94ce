// A mistake in the options would leave an operation unguarded or unanswered, so it stops the start.
import { type ApiDefinition, FORMAT_VERSION } from "../../definition.js";
import { mediaTypeOf } from "../../http/media-type.js";
import type { Options } from "../call/api-types.js";
import { functionOf, schemesOf } from "./endpoint.js";
import { coverageOf } from "./middleware.js";

export function checkOptions({ formatVersion, operations }: ApiDefinition, options: Options): void {
  if (formatVersion > FORMAT_VERSION) {
    throw new Error(
      `This generated code has format ${formatVersion}, but the installed specwire runs format ${FORMAT_VERSION}. Upgrade the specwire package, or run \`specwire generate\` again.`,
    );
  }
  const names = operations.map(({ name }) => name);
  if (!options.allowMissing) {
    requireFunctions("handler", options.handlers, names);
    requireFunctions("security function", options.security, [...new Set(operations.flatMap(schemesOf))]);
  }
  const unknown = Object.keys(options.operations ?? {}).filter((name) => !names.includes(name));
  if (unknown.length > 0)
    throw new TypeError(`createApi: \`operations\` names ${unknown.join(", ")}, which the document does not have.`);

  for (const own of [options, ...Object.values(options.operations ?? {})]) {
    if (![undefined, "keep", "strip", "refuse"].includes(own?.unknownProperties))
      throw new TypeError('createApi: unknownProperties must be "keep", "strip" or "refuse".');
  }

  for (const entry of options.middleware ?? []) {
    if (typeof entry === "function") continue;
    if (typeof entry?.use !== "function")
      throw new TypeError("createApi: middleware must be a function, or { tag?, prefix?, use }.");
    if (operations.every((operation) => coverageOf(entry, operation) === false)) {
      const scope = JSON.stringify({ tag: entry.tag, prefix: entry.prefix });
      throw new TypeError(`createApi: the middleware for ${scope} covers no operation. A prefix leaves out basePath.`);
    }
  }
  if (options.negotiation?.fallback !== undefined) mediaTypeOf(options.negotiation.fallback);
}

function requireFunctions(kind: string, holder: object | undefined, names: string[]): void {
  const missing = names.filter((name) => !functionOf(holder, name));
  if (missing.length === 0) return;
  throw new TypeError(
    `createApi: there is no ${kind} for ${missing.join(", ")}. Add what is missing, or set allowMissing to answer 501.`,
  );
}
