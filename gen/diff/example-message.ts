// Makes a whole request or reply around one of its values.
import { DecodeError } from "../../runtime/data/decode-error.js";
import { jsonView } from "../../runtime/data/json-view.js";
import { type Fields, setField } from "../../runtime/data/record.js";
import { unwrittenValue } from "../../runtime/http/styles/blanks.js";
import { layoutOf } from "../../runtime/http/styles/layout.js";
import { formDecode, parseQuery } from "../../runtime/http/styles/pairs.js";
import { readField } from "../../runtime/http/styles/read.js";
import { deepObject, form } from "../../runtime/http/styles/write.js";
import { shapeOf } from "../emit/shapes/index.js";
import { accepts } from "../emit/validators/judge.js";
import type { Parameter } from "../load/reading/document.js";
import type { Api, Content, Direction } from "../model/api.js";
import { contextOf, FORMATS } from "../samples/formats.js";
import { smallestOf } from "../samples/sample.js";
import type { Example, Roles } from "./change.js";

/** A request or a reply, as one version describes it. */
export interface Message {
  api: Api;
  direction: Direction;
  status?: number;
  /** Or the headers of a reply. */
  parameters: Parameter[];
  /** Absent where the message needs no body. */
  body?: Content | undefined;
}

export type Part = Parameter | Content;

const GROUPS = { path: "path", query: "query", querystring: "query", header: "headers", cookie: "cookies" } as const;

/** The smallest message, or the smallest in which a part has this value. */
export function exampleOf(
  { api, direction, status, parameters, body }: Message,
  part?: Part,
  value?: unknown,
): Example | undefined {
  const example: Example = status === undefined ? {} : { status };
  const valueFor = (other: Part, name = ""): unknown =>
    other === part ? value : smallestOf(api.resolve(other.schema, direction), name);
  for (const parameter of parameters.filter((one) => one.required || one === part)) {
    const group: Fields = example[GROUPS[parameter.in]] ?? {};
    const given = valueFor(parameter, parameter.name);
    if (given === undefined) return undefined;
    setField(group, parameter.name, given);
    example[GROUPS[parameter.in]] = group;
  }
  const content = part && "kind" in part ? part : body;
  if (!content) return example;
  const given = valueFor(content);
  const mediaType = content.mediaType === "application/json" ? {} : { mediaType: content.mediaType };
  return given === undefined
    ? undefined
    : { ...example, ...mediaType, body: content.kind === "stream" ? [given] : given };
}

/** A server reads a required parameter that is missing as `null` or `{}` where it can, since no style writes those. */
export function mayBeUnwritten({ name, schema, style, explode }: Parameter, { api, direction }: Message): boolean {
  const resolved = api.resolve(schema, direction);
  const shape = shapeOf(resolved);
  const value = unwrittenValue({ name, shape, ...layoutOf(style, explode, shape) });
  return value !== undefined && accepts(resolved, value);
}

/**
 * Text has no types: `7` is no string to a validator, but `?id=7` is. So a value that travels as text counts only if,
 * once written, one version reads a valid value from it and the other does not.
 */
export function verdictOnWire(
  value: unknown,
  messages: Roles<Message>,
  parts: Roles<Part>,
): "unsendable" | "accepted" | "refused" {
  const isValidFor = (role: keyof Roles<unknown>): boolean | undefined => {
    const { api, direction } = messages[role];
    try {
      const read = transferred(value, messages.source, parts.source, messages[role], parts[role]);
      return read === undefined ? undefined : accepts(api.resolve(parts[role].schema, direction), jsonView(read));
    } catch (error) {
      // A writer throws a `TypeError` for what its format cannot carry.
      if (error instanceof DecodeError || error instanceof TypeError) return false;
      throw error;
    }
  };
  if (!isValidFor("source")) return "unsendable";
  return isValidFor("target") === false ? "refused" : "accepted";
}

function transferred(value: unknown, writer: Message, written: Part, reader: Message, read: Part): unknown {
  const context = contextOf(reader.api, read, reader.direction);
  if ("kind" in written) {
    // The fields of a multipart body are text, like those of a form.
    const name = written.format === "multipart" ? "form" : written.format;
    const format = name === "form" || name === "xml" || name === "csv" || name === "text" ? FORMATS[name] : undefined;
    if (!format) return value;
    const encoded = format.encode(value, contextOf(writer.api, written, writer.direction));
    return format.decode(Buffer.from(encoded), context);
  }
  if (written.mediaType !== undefined) return value;
  if (written.in === "path" ? value === "" : written.in === "header" && /[^ -~]/.test(JSON.stringify(value)))
    return undefined;
  // The other styles differ from `form` only in their delimiters.
  const style = written.style === "deepObject" ? written.style : "form";
  const explode = written.explode && written.in !== "path" && written.in !== "header";
  const query = (style === "form" ? form : deepObject)(written.name, value, encodeURIComponent, explode).join("&");
  const field = { name: written.name, shape: context.shape, ...layoutOf(style, explode, context.shape) };
  return readField(parseQuery(query), field, { decode: formDecode, limits: context.limits, claimed: new Set() });
}
