// Checks the document against the official schema of its version, for what other tools would refuse.
import SwaggerParser from "@apidevtools/swagger-parser";
import type { ErrorObject } from "ajv";
import { type Fields, isRecord, pointerTo } from "../../../runtime/data/record.js";
import { quote } from "../reading/problems.js";
import type { Reader, Version } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { nodeAt } from "./outline.js";

/** swagger-parser takes only certain versions, and has no schema for 3.2. */
const CHECKED_AS: Record<Version, Fields> = {
  "2.0": { swagger: "2.0" },
  "3.0": { openapi: "3.0.3" },
  "3.1": { openapi: "3.1.0" },
  "3.2": { openapi: "3.1.0" },
};
const NEW_IN_3_2 = new Set(
  `$self query additionalOperations mediaTypes itemSchema prefixEncoding itemEncoding encoding dataValue serializedValue
  summary description parent kind name deprecated deviceAuthorization oauth2MetadataUrl allowReserved`.split(/\s+/),
);
/** What the specification allows, and swagger-parser's copy of the official schema refuses. */
const WRONGLY_REFUSED = [
  /\/links\/[^/]+\/(?:parameters\/|server$)/,
  /\/callbacks\/[^/]+\/x-/,
  /\/variables\/[^/]+\/description$/,
  /\/(?:parameters|headers)\/[^/]+\/examples?$/,
];

export async function warnOfStructure(outline: unknown, reader: Reader): Promise<void> {
  const { nodes } = reader.problems;
  const reported = new Set(nodes.map(({ id }) => id));
  const aroundReported = new Set(nodes.flatMap(({ lineage }) => lineage.map(({ id }) => id)));

  for (const error of withoutRepeats(await errorsOf(outline as Fields, reader))) {
    const node = nodeAt(error.instancePath, reader);
    const field = error.params.additionalProperty ?? error.params.unevaluatedProperty;
    const pointer = error.instancePath + (field === undefined ? "" : pointerTo(field));
    if (reader.version !== "2.0" && WRONGLY_REFUSED.some((allowed) => allowed.test(pointer))) continue;
    const at = (field !== undefined && node.get(field)) || node;
    const message = describe(error, at, reader.version);
    if (message === undefined || (error.keyword === "required" ? reported : aroundReported).has(at.id)) continue;
    const remedy =
      field === undefined
        ? "Fix it, or other tools may refuse the document."
        : 'Remove it, or start its name with "x-".';
    reader.problems.warn(at, "invalid-structure", message, remedy);
  }
}

/** Ajv reports one fault many times: for each branch of a choice, and again for the objects around it. */
function withoutRepeats(errors: ErrorObject[]): ErrorObject[] {
  // Where the `oneOf` is between an object and a `$ref`, the object's errors say what is wrong. For any other `oneOf`,
  // the branch that was meant is unknown, so only the failure of the whole is reported.
  const choices = new Map<string, number>();
  for (const { instancePath, keyword, params } of errors) {
    const change = keyword === "oneOf" ? 1 : params.missingProperty === "$ref" ? -1 : 0;
    choices.set(instancePath, (choices.get(instancePath) ?? 0) + change);
  }
  const isUnclear = (path: string): boolean => (choices.get(path) ?? 0) > 0;
  const failedInside = new Set(
    errors.flatMap(({ instancePath, keyword }) => [
      ...ancestorsOf(instancePath),
      ...(keyword === "if" ? [instancePath] : []),
    ]),
  );
  return errors.filter(({ instancePath, keyword }) => {
    if (ancestorsOf(instancePath).some(isUnclear) || isUnclear(instancePath) !== (keyword === "oneOf")) return false;
    return keyword !== "unevaluatedProperties" || !failedInside.has(instancePath);
  });
}

async function errorsOf(outline: Fields, reader: Reader): Promise<ErrorObject[]> {
  const info = isRecord(outline.info) ? outline.info : {};
  const checked = {
    ...outline,
    ...CHECKED_AS[reader.version],
    info: { title: "", ...info, version: "", ...(isRecord(info.license) && { license: withUrl(info.license) }) },
    paths: outline.paths ?? {},
  };
  // The check is of the text as written. Dereferencing would also follow a `$ref` in an example.
  const options = {
    resolve: { external: false },
    dereference: { excludedPathMatcher: () => true },
    validate: { spec: false },
  };
  try {
    // The typings ask for a document that is already valid.
    await SwaggerParser.validate(checked as never, options as never);
    return [];
  } catch (error) {
    return (error as { details?: ErrorObject[] }).details ?? [];
  }
}

/** swagger-parser's schema for 3.1 wants an identifier or a URL, where the specification needs only a name. */
function withUrl(license: Fields): Fields {
  return "identifier" in license ? license : { url: "https://license.invalid/", ...license };
}

function ancestorsOf(pointer: string): string[] {
  const steps = pointer.split("/");
  return steps.slice(1).map((_, index) => steps.slice(0, index + 1).join("/"));
}

function describe({ keyword, params, message }: ErrorObject, at: Node, version: Version): string | undefined {
  const field = params.additionalProperty ?? params.unevaluatedProperty ?? params.missingProperty;
  // Loading follows a `$ref` at more positions than the specification does.
  if (field === "$ref" || at.reference !== undefined || field?.startsWith("x-")) return undefined;
  if (version === "3.2" && (keyword === "enum" || keyword === "oneOf" || NEW_IN_3_2.has(field))) return undefined;
  if (keyword === "oneOf") return `This has none of the forms that OpenAPI ${version} allows here`;
  if (keyword === "required") return `OpenAPI ${version} requires the field ${quote(field)} here`;
  if (field !== undefined) return `OpenAPI ${version} has no field ${quote(field)} here, so it has no effect`;
  if (keyword === "enum") return `${quote(at.key)} must be one of: ${params.allowedValues.join(", ")}`;
  return /^(?:type|pattern|uniqueItems|minItems|maxProperties)$/.test(keyword)
    ? `${quote(at.key)} ${message?.replace("NOT", "not")}`
    : undefined;
}
