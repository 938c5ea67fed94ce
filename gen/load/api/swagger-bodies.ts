// Swagger 2.0 describes a request body as parameters, and lists media types apart from schemas.
// https://spec.openapis.org/oas/v2.0#parameter-object
import type { FieldEncoding } from "../../../runtime/http/content-context.js";
import { matchMediaType, parseMediaType } from "../../../runtime/http/media-type.js";
import type { MediaTypeObject, RequestBody, ResponseObject, SchemaObject } from "../reading/document.js";
import { defined, type MapView, type Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { mediaTypesIn } from "./content.js";
import { type Context, described } from "./context.js";
import { type Listed, PARAMETER_FIELDS } from "./parameters.js";
import { readCollectionFormat } from "./styles.js";

const MULTIPART = "multipart/form-data";
const URLENCODED = "application/x-www-form-urlencoded";
const FORM_FIELDS = PARAMETER_FIELDS.filter((field) => field !== "description");

/** `consumes` or `produces`. */
export function readMediaTypeList(at: Node | undefined, reader: Reader): string[] {
  return [...new Set(reader.list(at).flatMap((item) => mediaTypesIn(reader.text(item) ?? "", item, reader)))];
}

export function bodyFromParameters(listed: Listed[], consumes: string[], context: Context): RequestBody | undefined {
  const { reader, schemas } = context;
  const body = listed.findLast(({ location }) => location === "body");
  const fields = listed.filter(({ location }) => location === "formData");
  for (const { location, object } of listed.filter(
    (other) => other.location === "body" || other.location === "formData",
  )) {
    if (body && object !== body.object)
      reader.problems.warn(
        object.node,
        "duplicate-body",
        "The operation has another body parameter, so this one is left out",
        "Describe the whole body in one schema.",
        body.object.node,
      );
    else if (reader.version !== "2.0")
      reader.problems.warn(
        object.node,
        "misplaced-keyword",
        `"in: ${location}" is from Swagger 2.0, and is read as the request body`,
        'Use "requestBody".',
      );
  }
  if (!body) return formBody(fields, consumes, context);

  const { object } = body;
  const schema =
    object.get("type") && !object.get("schema")
      ? schemas.readAmong(object.node, PARAMETER_FIELDS)
      : schemas.read(object.get("schema"));
  const content = orJson(consumes).map((mediaType) =>
    reader.made(defined({ mediaType, schema, examples: [] }), object.node),
  );
  return reader.made({ ...described(object), required: object.flag("required") ?? false, content }, object.node);
}

function formBody(fields: Listed[], consumes: string[], { reader, schemas }: Context): RequestBody | undefined {
  const origin = fields[0]?.object.node;
  if (!origin) return undefined;
  const properties = fields.map(
    ({ name, object }) =>
      [name, schemas.read(object.get("schema")) ?? schemas.readAmong(object.node, FORM_FIELDS)] as const,
  );
  const required = fields.filter(({ object }) => object.flag("required")).map(({ name }) => name);
  const schema: SchemaObject = {
    type: "object",
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
  };
  reader.made(schema, origin);

  const isFile = (node: Node | undefined): boolean => node?.stringAt("type") === "file";
  const files = fields.filter(({ object }) => isFile(object.node) || isFile(object.get("items")));
  const lists = fields.filter((field) => field.object.get("type")?.value === "array" && !files.includes(field));
  const encodings = lists.map(({ name, object }): [string, FieldEncoding] => [
    name,
    readCollectionFormat(object.get("collectionFormat"), "query", reader),
  ]);
  const encoding = lists.length > 0 ? Object.fromEntries(encodings) : undefined;

  const usable = consumes.filter(
    (type) => type.startsWith(MULTIPART) || (files.length === 0 && type.startsWith(URLENCODED)),
  );
  const mediaTypes = usable.length > 0 ? usable : [files.length > 0 ? MULTIPART : URLENCODED];
  const content = mediaTypes.map((mediaType) =>
    reader.made(defined({ mediaType, schema, encoding, examples: [] }), origin),
  );
  return reader.made({ required: required.length > 0, content }, origin);
}

export function responseContent(
  response: MapView,
  produces: string[],
  { reader, schemas }: Context,
): Pick<ResponseObject, "content" | "impliedContent"> {
  const schema = schemas.read(response.get("schema"));
  const given = (response.get("examples")?.children() ?? []).flatMap((node) => {
    const essence = parseMediaType(node.key)?.essence;
    return essence === undefined ? [] : { essence, example: reader.made({ value: node.value }, node) };
  });
  const contentOf = (mediaType: string): MediaTypeObject => {
    const declared = [{ mediaType: parseMediaType(mediaType)?.essence ?? mediaType }];
    const own = given.filter(({ essence }) => matchMediaType(declared, essence));
    // Authors key an example by JSON's type, whatever `produces` lists.
    const chosen = own.length > 0 ? own : given.filter(({ example }) => typeof example.value !== "string");
    return reader.made(defined({ mediaType, schema, examples: chosen.map(({ example }) => example) }), response.node);
  };
  if (schema === undefined)
    return { content: [], ...(given.length > 0 && { impliedContent: given.map(({ essence }) => contentOf(essence)) }) };
  const isFile = typeof schema === "object" && schema.format === "binary";
  return {
    content: (isFile && produces.length === 0 ? ["application/octet-stream"] : orJson(produces)).map(contentOf),
  };
}

export function orJson(mediaTypes: string[]): string[] {
  return mediaTypes.length > 0 ? mediaTypes : ["application/json"];
}
