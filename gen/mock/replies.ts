import { setTimeout as pause } from "node:timers/promises";
import { DecodeError } from "../../runtime/data/decode-error.js";
import { jsonView } from "../../runtime/data/json-view.js";
import { prune } from "../../runtime/data/prune.js";
import { isRecord } from "../../runtime/data/record.js";
import { revive } from "../../runtime/data/revive.js";
import { HttpError } from "../../runtime/http/http-error.js";
import { isRange } from "../../runtime/http/media-type.js";
import { titleOf } from "../../runtime/http/status.js";
import type { ApiRequest, Reply } from "../../runtime/server/call/api-types.js";
import { accepts } from "../emit/validators/judge.js";
import type { Example, Schema } from "../load/document.js";
import type { Api, Content, Operation, Response } from "../model/api.js";
import { essenceOf } from "../model/content.js";
import { sampleOf } from "../samples/sample.js";
import { chooseResponse, examplesOf } from "./choice.js";
import { preferencesOf } from "./preferences.js";

const STREAM_ITEMS = 3;
const STREAM_PAUSE_MS = 200;
const GREY_PIXEL_PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGM4AwAAzgDN1GaQsAAAAABJRU5ErkJggg==";
/** Headers that describe the message on the wire, where a made-up value would break it. */
const TRANSPORT_HEADER =
  /^(content-(type|length|encoding|range)|transfer-encoding|connection|keep-alive|upgrade|trailer|vary|access-control-.*)$/;

/** Makes the mock's replies: from the document's examples where they are valid, else from its schemas. */
export class Replies {
  readonly #api: Api;

  constructor(api: Api) {
    this.#api = api;
  }

  to(request: ApiRequest, operation: Operation): Reply {
    const preferences = preferencesOf(request);
    const { status, response } = chooseResponse(operation, preferences);
    const headers = { ...this.#headers(response), vary: "Origin, Prefer" };
    const content = negotiated(request, response);
    if (!content || status === 204 || status === 304) return { status, headers };
    // An example of one media type serves the others too, wherever it fits their schema.
    const examples = [...content.examples, ...examplesOf(response)];
    const named = examples.find(({ name }) => name !== undefined && name === preferences.example);
    const mediaType = isRange(essenceOf(content.mediaType)) ? concreteType(content) : undefined;
    return { status, headers, mediaType, body: this.#body(content, status, named, examples) };
  }

  #body(content: Content, status: number, named: Example | undefined, examples: Example[]): unknown {
    const { kind, schema } = content;
    if (kind === "binary") return bytesFor(content, named);
    if (kind === "stream")
      return paced(this.#items(schema, named, examples).map((item) => this.#revived(item, schema)));
    const value = (named ?? this.#firstValid(examples, schema) ?? { value: this.#made(schema, status) }).value;
    if (value === undefined)
      throw new HttpError(501, "No value was found that satisfies the response's schema. Give it an example");
    return this.#revived(value, schema);
  }

  #firstValid(examples: Example[], schema: Schema): Example | undefined {
    return examples.find(({ value }) => this.#fits(value, schema));
  }

  /** The body of an error tells its own status, wherever its schema has a place for that. */
  #made(schema: Schema, status: number): unknown {
    const value = sampleOf(this.#api.resolve(schema, "response"));
    if (status < 400 || !isRecord(value)) return value;
    const facts = { status, statusCode: status, code: status, title: titleOf(status), message: titleOf(status) };
    let body = value;
    for (const [name, fact] of Object.entries(facts)) {
      const told = { ...body, [name]: fact };
      if (name in value && accepts(this.#api.resolve(schema, "response"), told)) body = told;
    }
    return body;
  }

  /** The example of a stream is a list of its items, or one of them. */
  #items(schema: Schema, named: Example | undefined, examples: Example[]): unknown[] {
    const itemsOf = ({ value }: Example): unknown[] => (Array.isArray(value) ? value : [value]);
    const given = named ?? examples.find((example) => itemsOf(example).every((item) => this.#fits(item, schema)));
    if (given) return itemsOf(given);
    const made = Array.from({ length: STREAM_ITEMS }, (_, variant) =>
      sampleOf(this.#api.resolve(schema, "response"), "", variant),
    );
    return made.filter((item) => item !== undefined);
  }

  #headers({ headers }: Response): Record<string, unknown> {
    const sendable = (value: unknown): boolean => typeof value !== "string" || /^[ -~]*$/.test(value);
    const entries = headers
      .filter(({ name }) => !TRANSPORT_HEADER.test(name))
      .map(({ name, schema, examples }) => {
        const usable = examples.filter((example) => sendable(example.value));
        const value = this.#firstValid(usable, schema)?.value ?? sampleOf(this.#api.resolve(schema, "response"), name);
        return [name, sendable(value) ? value : encodeURI(String(value))];
      });
    return Object.fromEntries(entries);
  }

  /** Whether the value is valid as the caller will get it, without its undeclared and hidden properties. */
  #fits(value: unknown, schema: Schema): boolean {
    const sent = prune(value, this.#api.shapeOf(schema, "response"));
    // An example of which nothing is left was written for some other schema.
    const isLost = JSON.stringify(jsonView(sent)) === "{}" && Object.keys(value ?? {}).length > 0;
    return !isLost && accepts(this.#api.resolve(schema, "response"), jsonView(sent));
  }

  /** The value as a handler would give it, with bytes for base64. */
  #revived(value: unknown, schema: Schema): unknown {
    const shape = this.#api.shapeOf(schema, "response");
    try {
      return revive(prune(value, shape), shape);
    } catch (error) {
      if (error instanceof DecodeError) return value;
      throw error;
    }
  }
}

function negotiated(request: ApiRequest, { content }: Response): Content | undefined {
  const best = request.accepts.mediaTypes.best(content.map(({ mediaType }) => mediaType));
  return content.find(({ mediaType }) => mediaType === best) ?? content[0];
}

function bytesFor({ mediaType, examples }: Content, named: Example | undefined): Uint8Array {
  // The example of an image is at best its address, and a page that shows the reply needs something to draw.
  if (!named && /^image\/(?!svg)/.test(mediaType)) return Buffer.from(GREY_PIXEL_PNG, "base64");
  const text = [named, ...examples].find((example) => typeof example?.value === "string")?.value;
  return Buffer.from(String(text ?? "Sample content\n"));
}

/** A reply under a range such as `text/*` must name a type. */
function concreteType({ mediaType, kind, format }: Content): string {
  const [family] = mediaType.split("/");
  if (family === "text" || (family === "*" && format === "text")) return "text/plain";
  if (family === "*" || family === "application")
    return kind === "binary" ? "application/octet-stream" : "application/json";
  return family === "image" ? "image/png" : `${family}/example`;
}

async function* paced(items: unknown[]): AsyncGenerator<unknown> {
  for (const [index, item] of items.entries()) {
    if (index > 0) await pause(STREAM_PAUSE_MS);
    yield item;
  }
}
