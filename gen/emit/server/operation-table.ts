import { anyShape, type Shape } from "../../../runtime/data/shape.js";
import type { OperationDefinition } from "../../../runtime/definition.js";
import { encodingsOf } from "../../../runtime/http/content-context.js";
import { type FormatName, formatOfType } from "../../../runtime/http/format-names.js";
import { layoutOf } from "../../../runtime/http/styles/layout.js";
import type { Parameter } from "../../load/reading/document.js";
import type { Api, Content, Operation, Response } from "../../model/api.js";
import { parameterFormat } from "../../model/content.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { Code } from "../code.js";
import { shapeOf } from "../shapes/index.js";
import { shapeSearch } from "../shapes/search.js";
import type { ShapeTable } from "../shapes/table.js";
import { defaultOf } from "../validators/defaults.js";
import type { ValidatorModule } from "../validators/index.js";
import type { WriterTable } from "./writer-table.js";

/** The modules that a definition points into. */
export interface Tables {
  shapes: ShapeTable;
  writers: WriterTable;
  validators: ValidatorModule;
  replyValidators: ValidatorModule;
}

/** A part of a definition, with code in place of what only exists at run time. */
type Printable<Definition> = { [Key in keyof Definition]: unknown };
type Parts<Key extends keyof OperationDefinition> = NonNullable<OperationDefinition[Key]>;

// No string of these formats holds a comma, a space or a pipe.
const PLAIN_FORMATS = new Set(["uuid", "date-time", "time", "duration", "email", "hostname", "ipv4", "ipv6"]);

/** Decides, for each operation, how its parameters and bodies are read, checked and written. */
export class OperationTable {
  readonly formats = new Set<FormatName>();
  readonly #api: Api;
  readonly #tables: Tables;
  readonly #holdsBigint = shapeSearch(({ type }) => type === "bigint");
  readonly #needsReviving = shapeSearch(
    (shape) =>
      ["bigint", "bytes", "file"].includes(shape.type) ||
      "dateTime" in shape ||
      (shape.type === "object" && shape.hidden !== undefined),
  );

  constructor(api: Api, tables: Tables) {
    this.#api = api;
    this.#tables = tables;
  }

  define(operation: Operation): Printable<OperationDefinition> {
    const { name, method, path, fixedQuery, tags, security, parameters, requestBody, responses } = operation;
    return {
      name,
      method,
      path,
      wildcard: parameters.some(({ wildcard }) => wildcard) || undefined,
      fixedQuery,
      tags: nonEmpty(tags),
      security: nonEmpty(security),
      parameters: nonEmpty(parameters.map((parameter) => this.#parameter(parameter, `${name} ${parameter.name}`))),
      body: requestBody && {
        required: requestBody.required || undefined,
        content: requestBody.content.map((content) => this.#requestContent(content, `${name} body`)),
      },
      responses: responses.map((response) => this.#response(response, `${name} ${response.status}`)),
    };
  }

  #parameter(parameter: Parameter, hint: string): Printable<Parts<"parameters">[number]> {
    const { name, style, explode, mediaType, encoding } = parameter;
    const schema = this.#api.resolve(parameter.schema, "request");
    const shape = shapeOf(schema);
    const layout = mediaType === undefined ? layoutOf(style, explode, shape) : {};
    const format = mediaType === undefined ? undefined : parameterFormat(mediaType, shape);
    return {
      name,
      in: parameter.in,
      required: parameter.required || undefined,
      allowEmptyValue: parameter.allowEmptyValue,
      style:
        mediaType === undefined || style === "cookie"
          ? (["label", "matrix", "cookie"] as const).find((special) => special === style)
          : undefined,
      ...layout,
      ...(layout.layout === "list" &&
        layout.separator !== "." &&
        schema.array.items.string.formats.some((each) => PLAIN_FORMATS.has(each)) && { plainItems: true }),
      format: this.#use(format),
      encoding,
      default: defaultOf(schema),
      ...this.#incoming(schema, hint),
    };
  }

  #requestContent(content: Content, hint: string): Printable<Parts<"body">["content"][number]> {
    const incoming =
      content.kind === "binary"
        ? { shape: this.#shape(anyShape, hint) }
        : this.#incoming(this.#api.resolve(content.schema, "request"), hint);
    return { ...this.#content(content), ...incoming };
  }

  #content(content: Content): { mediaType: string } & Record<string, unknown> {
    const { mediaType, kind, format } = content;
    return { mediaType, kind: kind === "value" ? undefined : kind, format: this.#use(format), ...encodingsOf(content) };
  }

  #incoming(schema: Resolved, hint: string): { shape: Code } & Record<string, unknown> {
    const shape = shapeOf(schema);
    return {
      shape: this.#shape(shape, hint, "Request"),
      validate: reference("validators", this.#tables.validators.add(schema, hint)),
      revive: this.#needsReviving(shape) || undefined,
      bigint: this.#holdsBigint(shape) || undefined,
    };
  }

  #response({ status, headers, content }: Response, hint: string): Printable<Parts<"responses">[number]> {
    const definedHeaders = headers.map(({ name, required, explode, schema, mediaType }) => ({
      name,
      required: required || undefined,
      explode: explode || undefined,
      json: formatOfType(mediaType) === "json" || undefined,
      shape: this.#shape(shapeOf(this.#api.resolve(schema, "response")), name),
      validator: this.#tables.replyValidators.add(this.#api.resolve(schema, "response"), name),
    }));
    return {
      status,
      headers: nonEmpty(definedHeaders),
      content: nonEmpty(content.map((each) => this.#replyContent(each, hint))),
    };
  }

  #replyContent(content: Content, hint: string): object {
    const { kind, format } = content;
    if (kind === "binary") return { ...this.#content(content), shape: this.#shape(anyShape, hint) };
    const schema = this.#api.resolve(content.schema, "response");
    const shape = shapeOf(schema);
    const isWritten = format === "json" || format === "cbor" || content.mediaType.includes("*");
    return {
      ...this.#content(content),
      shape: this.#shape(shape, hint),
      write: isWritten ? reference("writers", this.#tables.writers.add(shape)) : undefined,
      validator: this.#tables.replyValidators.add(schema, hint),
    };
  }

  #shape(shape: Shape, hint: string, view = "Reply"): Code {
    return new Code(`shapes.${this.#tables.shapes.add(shape, hint, view)}`);
  }

  #use(format: FormatName | undefined): FormatName | undefined {
    if (format) this.formats.add(format);
    return format;
  }
}

function reference(module: string, name: string | undefined): Code | undefined {
  return name === undefined ? undefined : new Code(`${module}.${name}`);
}

function nonEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
