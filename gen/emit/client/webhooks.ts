// Prints the `webhooks` entry point: `receiveWebhooks`, and what it expects of each webhook and callback.
import { ANY_METHOD } from "../../../runtime/definition.js";
import { formatOfType } from "../../../runtime/http/format-names.js";
import { layoutOf } from "../../../runtime/http/styles/layout.js";
import type { Parameter } from "../../load/reading/document.js";
import type { Api, Content } from "../../model/api.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { receiversApi } from "../../model/webhooks.js";
import { BANNER, type Code, type Files, literal } from "../code.js";
import { shapeOf } from "../shapes/index.js";
import { shapeSearch } from "../shapes/search.js";
import { defaultOf } from "../validators/defaults.js";
import { DescriptorPrinter, unlessEmpty } from "./descriptors.js";
import type { EntryContext } from "./extras.js";
import { Imports } from "./imports.js";
import { type Call, isJsonValue, planCalls, type Reply } from "./plan.js";
import { importsOfTables, type Tables } from "./tables.js";
import { receiverDeclarations } from "./webhook-types.js";

export function emitWebhooks({ api, tables }: EntryContext): Files {
  const calls = planCalls(receiversApi(api), () => {}).map((call) => ({
    ...call,
    operation: { ...call.operation, parameters: call.operation.parameters.filter(isRead) },
  }));
  const imports = new Imports();
  const printer = new ExpectationPrinter(api, imports, tables);
  const body = `const webhooks = ${literal(calls.map((call) => printer.webhook(call)))};

export function receiveWebhooks(options) {
  return ${imports.use("webhooks/receive/receiver", "receiverOf").text}(webhooks, options);
}
`;
  return new Map([
    ["webhooks.js", `${[BANNER, ...imports.print(), ...importsOfTables(body)].join("\n")}\n\n${body}`],
    ["webhooks.d.ts", receiverDeclarations(api, calls)],
  ]);
}

/** A handler finds any other parameter in the request itself. */
function isRead({ in: place, mediaType }: Parameter): boolean {
  return (place === "header" || place === "query") && (!mediaType || formatOfType(mediaType) === "json");
}

/** Prints the runtime's `ExpectedWebhook`. */
class ExpectationPrinter {
  readonly #api: Api;
  readonly #imports: Imports;
  readonly #tables: Tables;
  readonly #descriptors: DescriptorPrinter;
  readonly #holdsBigint = shapeSearch(({ type }) => type === "bigint");

  constructor(api: Api, imports: Imports, tables: Tables) {
    this.#api = api;
    this.#imports = imports;
    this.#tables = tables;
    this.#descriptors = new DescriptorPrinter(api, imports, tables);
  }

  webhook(call: Call): object {
    const { operation, stem, takes, replies, success } = call;
    const written = replies.some(({ headers, content }) => headers.length + content.length > 0) ? replies : [];
    return {
      name: operation.name,
      method: operation.method === ANY_METHOD ? undefined : operation.method,
      parameters: unlessEmpty(operation.parameters.map((parameter) => this.#parameter(parameter))),
      payloads: unlessEmpty(takes.map((content) => this.#payload(content, `${stem}Payload`))),
      bodyRequired: (takes.length > 0 && operation.requestBody?.required) || undefined,
      success: Number(success?.status) || 204,
      replies: written[0] && Object.fromEntries(written.map((reply) => [reply.status, this.#reply(reply, call)])),
    };
  }

  #parameter({ name, in: place, schema, style, explode, required, mediaType }: Parameter): object {
    const resolved = this.#api.resolve(schema, "response");
    return {
      in: place === "header" ? "headers" : place,
      name,
      read: this.#reader(`${place}Value`),
      ...(mediaType ? { json: true } : layoutOf(style, explode, shapeOf(resolved))),
      required: required || undefined,
      default: defaultOf(resolved),
      ...this.#expected(resolved, name),
    };
  }

  #payload(content: Content, hint: string): object {
    const { mediaType, kind } = content;
    if (kind === "binary") return { mediaType, binary: true };
    const { contents } = this.#descriptors;
    const format = isJsonValue(content) ? "json" : content.format;
    const stream = kind === "stream" || undefined;
    const common = { mediaType, stream, ...this.#expected(this.#api.resolve(content.schema, "response"), hint) };
    // A page made from a value cannot be turned back into it.
    if (!format || format === "html") return common;
    const decoding = { ...common, ...contents.encodings(content) };
    if (format !== "multipart")
      return {
        ...decoding,
        read: this.#reader(stream ? "payloadItems" : "payloadValue"),
        format: contents.format(format),
      };
    if (!stream) return { ...decoding, read: this.#reader("payloadParts") };
    const items = this.#imports.use("client/bodies/multipart-items", "multipartItems");
    return { ...decoding, read: this.#reader("payloadItems"), format: items };
  }

  #expected(schema: Resolved, hint: string): object {
    const shape = shapeOf(schema);
    const bigint = this.#holdsBigint(shape) || undefined;
    return { shape: this.#tables.shape(shape, hint), check: this.#tables.validator(schema, hint), bigint };
  }

  /** A reply travels towards the API, as the request of a call does. */
  #reply({ headers, content }: Reply, call: Call): object {
    const operation = { ...call.operation, parameters: headers, security: [] };
    const asCall = { ...call, operation, takes: content.slice(0, 1), replies: [], idempotencyKey: undefined };
    const { parameters, takes, chooseType, matcher } = this.#descriptors.describe(asCall);
    return { parameters, takes, chooseType, matcher };
  }

  #reader(name: string): Code {
    return this.#imports.use("webhooks/receive/readers", name);
  }
}
