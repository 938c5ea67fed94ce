import { fromText } from "../../runtime/data/from-text.js";
import { jsonView } from "../../runtime/data/json-view.js";
import { formatOfType } from "../../runtime/http/format-names.js";
import { shapeOf } from "../emit/shapes/index.js";
import type { Example, Parameter } from "../load/reading/document.js";
import { isRemote } from "../load/source/files.js";
import type { Api, Content, Direction } from "../model/api.js";
import { writtenExamples } from "../model/schema/examples.js";
import { faultOf, faultOfBody, nameOf, readExample } from "../samples/examples.js";
import type { Warn } from "../support/diagnostic.js";

const INVALID = { code: "invalid-example", remedy: "Correct the example or the schema." };

export async function warnOfExamples(
  part: Parameter | Content,
  api: Api,
  direction: Direction,
  warn: Warn,
): Promise<void> {
  for (const example of part.examples) {
    const fault =
      "kind" in part
        ? await faultInBody(example, part, api, direction)
        : faultInParameter(example, part, api, direction);
    if (fault) warn(example, { ...INVALID, message: `The ${nameOf(example)} ${fault}` });
  }
}

async function faultInBody(
  example: Example,
  content: Content,
  api: Api,
  direction: Direction,
): Promise<string | undefined> {
  const { kind, format } = content;
  // Only a custom codec, or a whole server, could read these.
  const isOpaque = kind !== "binary" && (format === undefined || format === "multipart" || format === "html");
  if (isRemote(example.file?.address ?? "") || (isOpaque && typeof example.value !== "object")) return undefined;
  if (kind === "binary" && !example.file) return undefined;
  const reading = await readExample(example, content, api, direction);
  return reading.fault ?? faultOfBody(reading.value, content, api.resolve(content.schema, direction));
}

function faultInParameter(example: Example, parameter: Parameter, api: Api, direction: Direction): string | undefined {
  const { value } = example;
  const { schema, mediaType } = parameter;
  const resolved = api.resolve(schema, direction);
  if (typeof value !== "string") return value === undefined ? undefined : faultOf(value, resolved);
  // The example of a parameter may show it as it is sent: `7` as text, or a list as `id=1,2`.
  const hasParts = resolved.types?.some((type) => type === "array" || type === "object");
  if (hasParts || formatOfType(mediaType) === "json") return undefined;
  return faultOf(value, resolved) && faultOf(jsonView(fromText(value, shapeOf(resolved))), resolved);
}

/** The example of a schema may be meant for either direction. */
export function warnOfSchemaExamples(parts: (Parameter | Content)[], api: Api, warn: Warn): void {
  for (const { schema, examples } of writtenExamples(
    parts.map((part) => part.schema),
    api.schemas,
  )) {
    const [request, response] = [api.resolve(schema, "request"), api.resolve(schema, "response")];
    for (const [index, example] of examples.entries()) {
      const isDocument = typeof example === "string" && /^\s*</.test(example) && response.annotations.xml !== undefined;
      const fault = !isDocument && faultOf(example, request) && faultOf(example, response);
      if (fault)
        warn(examples, {
          ...INVALID,
          message: `${examples.length > 1 ? `Example ${index + 1}` : "The example"} ${fault}`,
        });
    }
  }
}
