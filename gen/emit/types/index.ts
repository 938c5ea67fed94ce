// The TypeScript types of an API's values, for its server and its client.
import type { Parameter } from "../../load/reading/document.js";
import type { Api, Content, Direction, Operation } from "../../model/api.js";
import { pascalCase } from "../../model/names.js";
import { BANNER, docComment } from "../code.js";
import { defaultOf } from "../validators/defaults.js";
import { commentOn } from "./comments.js";
import { type SharedResponse, sharedResponses } from "./operation-names.js";
import { type Scope, TypePrinter } from "./printer.js";
import { atom, labelled, objectType, print, union, unionType } from "./syntax.js";
import { type View, ViewNames } from "./views.js";

export { labelled, objectType, typeKey, unionType } from "./syntax.js";
export type { View } from "./views.js";

export type Location = "path" | "query" | "header" | "cookie";

export interface FieldsType {
  text: string;
  /** Whether any of the fields must be there. */
  required: boolean;
}

/** The types of the parts of a request and of its responses. */
export type MessageTypes = Pick<ApiTypes, "content" | "parameters" | "responseHeaders">;

const RESPONSE: View = { direction: "response", side: "receiver" };
const REQUEST: View = { direction: "request", side: "receiver" };
const REPLY: View = { direction: "response", side: "sender" };

const IMPORTED: Scope = { schema: (name) => `schemas.${name}`, global: (name) => name };

const cache = new WeakMap<Api, ApiTypes>();

export function typesOfApi(api: Api): ApiTypes {
  const types = cache.get(api) ?? new ApiTypes(api);
  cache.set(api, types);
  return types;
}

/**
 * Type texts are for a module that has `import type * as schemas` of `schemasModule`, and hides no global type.
 * A text may be a union, and a long one starts with a line break: `labelled` and `unionType` place it well.
 */
export class ApiTypes {
  readonly #api: Api;
  readonly #names: ViewNames;
  readonly #local: Scope;
  readonly #payloads: Map<Operation, string>;
  readonly #responses: Map<Content, SharedResponse>;
  readonly #declarations = new Map<string, string>();

  constructor(api: Api) {
    this.#api = api;
    this.#names = new ViewNames(api);
    const sending = api.webhooks.filter(({ requestBody }) => requestBody);
    this.#payloads = new Map(sending.map((hook) => [hook, this.#names.claim(`${pascalCase(hook.name)}Payload`)]));
    this.#responses = sharedResponses(api, this.exported);
    const taken = new Set([...api.typeNames.values(), ...[...this.#responses.values()].map(({ name }) => name)]);
    this.#local = { schema: (name) => name, global: (name) => (taken.has(name) ? `globalThis.${name}` : name) };
  }

  /** A module, valid as `.ts` and as `.d.ts`, that exports the type of every named schema, shared response and payload. */
  schemasModule(user: "server" | "client"): string {
    const sent: View = { direction: user === "server" ? "response" : "request", side: "sender" };
    const declarations = [...this.#api.typeNames.keys()].flatMap((name) => [
      ...new Set([RESPONSE, REQUEST, sent].map((view) => this.#declaration(name, view))),
    ]);
    const payloads = [...this.#payloads].map(([webhook, name]) => this.#payload(webhook, name));
    const responses = [...new Set(this.#responses.values())].flatMap((response) => this.#response(response, user));
    const all = [...declarations, ...responses, ...payloads];
    return `${[BANNER, ...(all.length > 0 ? all : ["export {};"])].join("\n\n")}\n`;
  }

  /** The names of the types of schemas and payloads, on the server or the client. Other types give way to them. */
  get exported(): ReadonlySet<string> {
    return this.#names.taken;
  }

  /** The name under which the schemas module exports a named schema's type. */
  nameOf(schemaName: string, view: View): string {
    return this.#names.nameOf(schemaName, view);
  }

  /** A body: a value, the items of a stream, or bytes. */
  content(content: Content, view: View): string {
    const type = this.#content(content, view, IMPORTED);
    const shared = this.#responses.get(content);
    // The name of a schema says more. In one of several media types, a body may be less than the response's type.
    if (!shared || /^schemas\.[^\s[]+$/.test(type) || type !== this.#bodies(shared.content, view, IMPORTED))
      return type;
    const isReceived = type === this.#bodies(shared.content, RESPONSE, IMPORTED);
    return IMPORTED.schema(isReceived ? shared.name : shared.replyName);
  }

  /** The parameters in one location, or `undefined` where there are none. Defaults are filled in for a receiver. */
  parameters(
    operation: Operation,
    location: Location,
    side: View["side"],
    direction: Direction = "request",
  ): FieldsType | undefined {
    const located = operation.parameters.filter(({ in: at }) => (at === "querystring" ? "query" : at) === location);
    const hasDefault = ({ schema }: Parameter): boolean =>
      defaultOf(this.#api.resolve(schema, "request")) !== undefined;
    const present = (parameter: Parameter): boolean =>
      parameter.required || (side === "receiver" && hasDefault(parameter));
    return this.#fields(located, { direction, side }, present);
  }

  /** The headers of a response, or `undefined` where it declares none. */
  responseHeaders(
    headers: readonly Parameter[],
    side: View["side"],
    direction: Direction = "response",
  ): FieldsType | undefined {
    return this.#fields(headers, { direction, side }, ({ required }) => required);
  }

  #fields(parameters: readonly Parameter[], view: View, present: (one: Parameter) => boolean): FieldsType | undefined {
    if (parameters.length === 0) return undefined;
    const printer = new TypePrinter(this.#names, view, IMPORTED);
    const members = parameters.map((parameter) => {
      const schema = this.#api.resolve(parameter.schema, view.direction);
      const required = present(parameter);
      const type = union([printer.typeOf(schema), required || view.side === "receiver" ? [] : atom("undefined")]);
      return commentOn(schema, parameter) + printer.property(parameter.name, type, required);
    });
    return { text: objectType(members), required: parameters.some(present) };
  }

  #content({ kind, schema }: Content, view: View, scope: Scope): string {
    const { global } = scope;
    if (kind === "binary") {
      const bytes = global("Uint8Array");
      const stream = `${global("ReadableStream")}<${bytes}>`;
      if (view.side === "receiver") return stream;
      return ["string", bytes, global("Blob"), stream, `${global("AsyncIterable")}<${bytes}>`].join(" | ");
    }
    const value = print(new TypePrinter(this.#names, view, scope).typeOf(this.#api.resolve(schema, view.direction)));
    return kind === "stream" ? `${global("AsyncIterable")}<${value}>` : value;
  }

  /** Views that share a name share the declaration of the first that asks for it. */
  #declaration(schemaName: string, view: View): string {
    const name = this.#names.nameOf(schemaName, view);
    let declaration = this.#declarations.get(name);
    if (declaration === undefined) {
      const schema = this.#api.resolveNamed(schemaName, view.direction);
      const type = print(new TypePrinter(this.#names, view, this.#local).definitionOf(schema));
      declaration = typeAlias(name, type, this.#comment(schemaName, view));
      this.#declarations.set(name, declaration);
    }
    return declaration;
  }

  #comment(schemaName: string, view: View): string {
    if (view === RESPONSE) return commentOn(this.#api.resolveNamed(schemaName, "response"));
    const base = this.#names.nameOf(schemaName, view === REQUEST ? RESPONSE : { ...view, side: "receiver" });
    const sender = view.direction === "request" ? "a caller may send it" : "a handler may return it";
    return docComment(`{@link ${base}} as ${view === REQUEST ? "a request holds it" : sender}.`);
  }

  #payload({ requestBody, summary, description, path }: Operation, name: string): string {
    // The API sends it, so it holds what a response would: `readOnly` properties, and no `writeOnly` ones.
    const type = this.#bodies(requestBody?.content ?? [], RESPONSE, this.#local);
    return typeAlias(name, type, docComment(summary ?? `What the API sends to ${path}.`, description));
  }

  #response({ name, replyName, description, content }: SharedResponse, user: "server" | "client"): string[] {
    const received = this.#bodies(content, RESPONSE, this.#local);
    const sent = user === "server" ? this.#bodies(content, REPLY, this.#local) : received;
    const reply = typeAlias(replyName, sent, docComment(`{@link ${name}} as a handler may return it.`));
    return [typeAlias(name, received, docComment(description)), ...(sent === received ? [] : [reply])];
  }

  #bodies(contents: Content[], view: View, scope: Scope): string {
    return unionType(contents.map((content) => this.#content(content, view, scope)));
  }
}

function typeAlias(name: string, type: string, comment: string): string {
  return `${comment}${labelled(`export type ${name} =`, type)};`;
}
