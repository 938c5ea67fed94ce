// PACKAGE/paths: the types that openapi-typescript makes, for openapi-fetch and the tools built on it.
import openapiTS, { astToString, type OpenAPI3, type OpenAPITSOptions } from "openapi-typescript";
import type { Api } from "../../../model/api.js";
import type { Warn } from "../../../support/diagnostic.js";
import { BANNER, type Files } from "../../code.js";
import { adapted, restated } from "./documents.js";
import { recursiveLists } from "./recursive-lists.js";

const METHODS = new Set(["GET", "PUT", "POST", "DELETE", "OPTIONS", "HEAD", "PATCH", "TRACE"]);

const OPTIONS: OpenAPITSOptions = {
  silent: true,
  // A caller may leave out a property that has a default, and `type: object` admits any properties.
  defaultNonNullable: false,
  emptyObjectsUnknown: true,
};

export async function emitPaths({
  api,
  bundle,
  warn,
}: {
  api: Api;
  bundle(): Promise<object>;
  warn: Warn;
}): Promise<Files> {
  for (const operation of api.operations.filter(({ method }) => !METHODS.has(method))) {
    warn(operation, {
      code: "not-in-paths",
      message: `openapi-typescript has no types for the method ${operation.method}, so "paths" lacks this operation`,
      remedy: "Call it with the generated client.",
    });
  }
  const typesOf = async (document: () => object): Promise<string> => {
    const { transform, declarations } = recursiveLists(api);
    const types = astToString(await openapiTS(document() as OpenAPI3, { ...OPTIONS, transform }));
    return [BANNER, "", types, ...declarations].join("\n");
  };
  // The library reads neither Swagger 2 nor every fault that specwire forgives, and knows nothing of `--tag`.
  const written = await bundle();
  const isReadable = "openapi" in written && api.tags.length === 0;
  const text = isReadable ? await typesOf(() => adapted(written)).catch(() => undefined) : undefined;
  return new Map([["paths.d.ts", text ?? (await typesOf(() => restated(api)))]]);
}
