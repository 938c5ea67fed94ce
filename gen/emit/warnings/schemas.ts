import { formats } from "../../../runtime/data/validation/formats.js";
import type { Api } from "../../model/api.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { reachedFrom } from "../../model/schema/walk.js";
import type { Warn } from "../../support/diagnostic.js";

export function warnOfUncheckedFormats(api: Api, warn: Warn): void {
  for (const { acceptsAnything, annotations, source } of reachedFrom(schemasOfOperations(api))) {
    const { format = "" } = annotations;
    if (!acceptsAnything || !source || !(Object.hasOwn(formats, format) || /^u?int\d+$/.test(format))) continue;
    warn(source, {
      code: "format-without-type",
      message: `The format "${format}" is not checked, because the schema has no type`,
      remedy: "Add the type that the format belongs to, such as `type: string`.",
    });
  }
}

function schemasOfOperations({ operations, resolve }: Api): Resolved[] {
  return operations.flatMap(({ parameters, requestBody, responses }) => [
    ...[...parameters, ...(requestBody?.content ?? [])].map(({ schema }) => resolve(schema, "request")),
    ...responses
      .flatMap(({ headers, content }) => [...headers, ...content])
      .map(({ schema }) => resolve(schema, "response")),
  ]);
}
