// Checks the document against the official schema of its version, for what other tools would refuse.
import SwaggerParser from "@apidevtools/swagger-parser";
import type { ErrorObject } from "ajv";
import { type Fields, isRecord } from "../../../runtime/values/record.js";
import { quote } from "../problems.js";
import type { Reader, Version } from "../reader.js";
import type { Schemas } from "../schemas/schemas.js";
import type { Node } from "../source/node.js";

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
const SCHEMA_KEYS = new Set(["schema", "itemSchema", "schemas", "definitions"]);

export async function warnOfStructure({ reader }: Schemas): Promise<void> {
  const errors = await errorsOf(reader);
  const key = ({ instancePath, keyword, params }: ErrorObject): string =>
    `${instancePath} ${keyword} ${params.missingProperty}`;
  const keys = errors.map(key);
  const counts = new Map<string, number>();
  for (const each of keys) counts.set(each, (counts.get(each) ?? 0) + 1);
  // Each branch of a choice reports its own errors, and only the choice between an object and a `$ref` is clear.
  const unclear = new Set(
    errors
      .filter(
        ({ keyword, instancePath }) =>
          (counts.get(`${instancePath} ${keyword} undefined`) ?? 0) >
            (counts.get(`${instancePath} required $ref`) ?? 0) && /^(?:one|any)Of$/.test(keyword),
      )
      .map(({ instancePath }) => instancePath),
  );
  const reported = new Set(reader.problems.nodes.map(({ id }) => id));
  const aroundReported = new Set(reader.problems.nodes.flatMap(({ lineage }) => lineage.map(({ id }) => id)));
  const aroundErrors = new Set(errors.flatMap(({ instancePath }) => ancestorsOf(instancePath)));

  for (const error of errors) {
    const { instancePath, keyword, params } = error;
    if (ancestorsOf(instancePath).some((path) => unclear.has(path))) continue;
    const node = nodeAt(instancePath, reader);
    const field = params.additionalProperty ?? params.unevaluatedProperty;
    // A field that fails for a reason of its own also counts as unknown.
    if (
      keyword === "unevaluatedProperties" &&
      (aroundErrors.has(instancePath) || counts.has(`${instancePath} if undefined`))
    )
      continue;
    const at = (field !== undefined && node.get(field)) || node;
    const message = unclear.has(instancePath) ? describeUnclear(error, reader) : describe(error, at, reader);
    if (message === undefined || (keyword === "required" ? reported : aroundReported).has(at.id)) continue;
    const remedy =
      field === undefined
        ? "Other tools may refuse the document until this is mended."
        : 'Remove it, or start its name with "x-".';
    reader.problems.warn(at, "invalid-structure", message, remedy);
  }
}

async function errorsOf(reader: Reader): Promise<ErrorObject[]> {
  const outline = outlineOf(reader.root, reader, new Set()) as Fields;
  const info = isRecord(outline.info) ? outline.info : {};
  const checked = {
    ...outline,
    ...CHECKED_AS[reader.version],
    info: { title: "", ...info, version: "" },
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

/** The document with each part of another file in place once, and without its schemas, which loading has checked. */
function outlineOf(node: Node, reader: Reader, placed: Set<string>, depth = 0): unknown {
  if (SCHEMA_KEYS.has(node.key) || depth > 64) return {};
  const target = foreignTarget(node, reader);
  if (target && !placed.has(target.id)) return outlineOf(target, reader, placed.add(target.id), depth + 1);
  if (node.reference !== undefined) return { $ref: node.reference };
  const children = node.children().map((child) => [child.key, outlineOf(child, reader, placed, depth + 1)]);
  return node.isList ? children.map(([, child]) => child) : node.isMap ? Object.fromEntries(children) : node.value;
}

function foreignTarget(node: Node, { references, root }: Reader): Node | undefined {
  const target = node.reference === undefined ? undefined : references.followed.get(node.id);
  return target?.file === root.file ? undefined : target;
}

function nodeAt(pointer: string, reader: Reader): Node {
  const followed = (node: Node): Node => (foreignTarget(node, reader) && reader.follow(node)) || node;
  const steps = pointer
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  return steps.reduce((node, step) => followed(node.get(step) ?? node), reader.root);
}

function ancestorsOf(pointer: string): string[] {
  const steps = pointer.split("/");
  return steps.slice(1).map((_, index) => steps.slice(0, index + 1).join("/"));
}

function describe({ keyword, params, message }: ErrorObject, at: Node, { version }: Reader): string | undefined {
  const field = params.additionalProperty ?? params.unevaluatedProperty ?? params.missingProperty;
  // Loading follows a `$ref` at more positions than the specification does.
  if (
    field === "$ref" ||
    at.reference !== undefined ||
    (version === "3.2" && (keyword === "enum" || NEW_IN_3_2.has(field)))
  )
    return undefined;
  if (keyword === "required") return `OpenAPI ${version} requires the field ${quote(field)} here`;
  if (field !== undefined) return `OpenAPI ${version} has no field ${quote(field)} here, so it has no effect`;
  if (keyword === "enum") return `${quote(at.key)} must be one of: ${params.allowedValues.join(", ")}`;
  return /^(?:type|pattern|uniqueItems|minItems|maxProperties)$/.test(keyword)
    ? `${quote(at.key)} ${message?.replace("NOT", "not")}`
    : undefined;
}

function describeUnclear({ keyword }: ErrorObject, { version }: Reader): string | undefined {
  return keyword === "oneOf" && version !== "3.2"
    ? `This has none of the forms that OpenAPI ${version} allows here`
    : undefined;
}
