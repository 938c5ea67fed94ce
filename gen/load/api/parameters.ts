// https://spec.openapis.org/oas/v3.2.0#parameter-object

import { isToken } from "../../../runtime/http/token.js";
import type { Parameter, ParameterLocation } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { defined, type MapView, type Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { readContent } from "./content.js";
import { type Context, described, lastOfEach } from "./context.js";
import { readExamples } from "./examples.js";
import { defaultStyle, isLocation, readCollectionFormat, readStyle } from "./styles.js";

/** A parameter whose name and location are known. The location may be Swagger 2.0's `body` or `formData`. */
export interface Listed {
  name: string;
  location: string;
  object: MapView;
}

/** The fields of a parameter that are not keywords of its schema. */
export const PARAMETER_FIELDS =
  `name in description summary required deprecated allowEmptyValue style explode allowReserved
  schema content example examples collectionFormat`.split(/\s+/);

/** The parameters of a path item, overridden by those of its operation. */
export function listParameters(lists: (Node | undefined)[], reader: Reader): Listed[] {
  const keyOf = ({ name, location }: Listed): string => `${location} ${name}`;
  const warn = ({ name, location, object }: Listed, earlier: Listed): void => {
    const message = `The ${location} parameter ${quote(name)} is repeated, and only the last counts`;
    reader.problems.warn(object.node, "duplicate-parameter", message, "Remove one of them.", earlier.object.node);
  };
  const listed = lists.flatMap((list) =>
    lastOfEach(
      reader.list(list).flatMap((item) => identify(item, reader) ?? []),
      keyOf,
      warn,
    ),
  );
  return lastOfEach(listed, keyOf);
}

function identify(at: Node, reader: Reader): Listed | undefined {
  const object = reader.object(at);
  if (!object) return undefined;
  const name = object.text("name");
  const written = object.text("in")?.trim().toLowerCase() ?? "";
  const location = written === "formdata" ? "formData" : written;
  if (name !== undefined && (isLocation(location) || location === "formData"))
    return { name: location === "header" ? name.trim().toLowerCase() : name, location, object };
  if (location === "body") return { name: name ?? "", location, object };
  const remedy = 'Give it a "name", and an "in" of path, query, header or cookie.';
  reader.problems.warn(
    object.node,
    "invalid-parameter",
    "The parameter lacks a name or a known location, and is left out",
    remedy,
  );
  return undefined;
}

export function readParameters(listed: Listed[], context: Context): Parameter[] {
  const parameters = listed.flatMap(({ name, location, object }) =>
    isLocation(location) && !(location === "header" && isIgnoredHeader(name, object, context.reader))
      ? [readParameter(name, location, object, context)]
      : [],
  );
  const [first, second] = listed.filter(({ location }) => location === "querystring");
  if (first && (second || listed.some(({ location }) => location === "query"))) {
    const message = "A querystring parameter is the whole query, so it cannot have other query parameters beside it";
    context.reader.problems.fail(
      first.object.node,
      "querystring-conflict",
      message,
      "Make them properties of its schema.",
    );
  }
  return parameters;
}

function isIgnoredHeader(name: string, { node }: MapView, { problems, version }: Reader): boolean {
  if (!isToken(name)) {
    problems.warn(
      node,
      "invalid-parameter",
      `${quote(name)} cannot be the name of a header, and is left out`,
      "Use letters, digits and hyphens.",
    );
    return true;
  }
  const isAuthorization = name === "authorization" && version !== "2.0";
  if (!isAuthorization && name !== "accept" && name !== "content-type") return false;
  const remedy = isAuthorization ? "Declare a security scheme instead." : "List the media types of the body instead.";
  problems.warn(node, "ignored-header", `OpenAPI says to ignore a header parameter named ${quote(name)}`, remedy);
  return true;
}

export function readHeaders(at: Node | undefined, context: Context): Parameter[] {
  const { reader } = context;
  const headers = reader.entries(at).flatMap((entry) => {
    const name = entry.key.trim().toLowerCase();
    const object = reader.object(entry);
    if (!object || name === "content-type" || (!isToken(name) && isIgnoredHeader(name, object, reader))) return [];
    return [readParameter(name, "header", object, context)];
  });
  return lastOfEach(headers, ({ name }) => name);
}

function readParameter(name: string, location: ParameterLocation, object: MapView, context: Context): Parameter {
  const { reader } = context;
  const required = object.flag("required") ?? false;
  if (location === "path" && !required) {
    const message = `The path parameter ${quote(name)} is not marked as required, and is required all the same`;
    reader.problems.warn(object.node, "optional-path-parameter", message, 'Add "required: true".');
  }
  const parameter: Parameter = {
    name,
    in: location,
    ...described(object),
    required: required || location === "path",
    ...readSerialization(location, object, reader),
    allowReserved: object.flag("allowReserved") ?? false,
    wildcard: object.flag("x-wildcard") || object.flag("x-multi-segment") || undefined,
    allowEmptyValue: (location === "query" && object.flag("allowEmptyValue")) || undefined,
    examples: readExamples(object, reader),
    ...readValue(object, context),
  };
  if (location === "querystring") parameter.mediaType ??= "application/x-www-form-urlencoded";
  return reader.made(defined(parameter), object.node);
}

function readSerialization(
  location: ParameterLocation,
  object: MapView,
  reader: Reader,
): Pick<Parameter, "style" | "explode"> {
  const format = object.get("collectionFormat");
  if (format || (reader.version === "2.0" && object.get("type")?.value === "array"))
    return readCollectionFormat(format, location, reader);
  const style = readStyle(object.get("style"), location, reader) ?? defaultStyle(location);
  return { style, explode: object.flag("explode") ?? (style === "form" || style === "cookie") };
}

function readValue(object: MapView, context: Context): Pick<Parameter, "schema"> & Partial<Parameter> {
  const { reader, schemas } = context;
  if (!object.get("schema") && !object.get("content") && object.get("type")) {
    if (reader.version !== "2.0")
      reader.problems.warn(
        object.node,
        "misplaced-keyword",
        '"type" stands outside "schema", and is read as in Swagger 2.0',
        'Move it under "schema".',
      );
    return { schema: schemas.readAmong(object.node, PARAMETER_FIELDS) };
  }
  object.checkSpelling(PARAMETER_FIELDS);
  warnOfStrayKeywords(object, reader);
  const schema = schemas.read(object.get("schema"));
  const [content] = schema === undefined ? readContent(object, context) : [];
  if (content) {
    const { mediaType, encoding, examples } = content;
    return { schema: content.schema ?? true, mediaType, encoding, ...(examples.length > 0 && { examples }) };
  }
  if (schema === undefined)
    reader.problems.warn(
      object.node,
      "untyped-parameter",
      "There is no schema, so the value is taken as a string",
      'Add a "schema".',
    );
  return { schema: schema ?? reader.made({ type: "string" as const }, object.node) };
}

function warnOfStrayKeywords(object: MapView, { problems }: Reader): void {
  for (const entry of object.entries())
    if (/^(?:enum|default|pattern|(?:min|max)(?:imum|Length|Items))$/.test(entry.key))
      problems.warn(
        entry,
        "misplaced-keyword",
        `${quote(entry.key)} has no effect outside "schema"`,
        'Move it under "schema".',
      );
}
