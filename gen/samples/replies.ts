// The values of a mocked reply: from the document's examples where they are valid, else from its schemas.

import { jsonView } from "../../runtime/data/json-view.js";
import { prune } from "../../runtime/data/prune.js";
import { isRecord, pointerTo } from "../../runtime/data/record.js";
import { isRange } from "../../runtime/http/media-type.js";
import { allowsBody, titleOf } from "../../runtime/http/status.js";
import { shapeOf } from "../emit/shapes/index.js";
import { accepts } from "../emit/validators/judge.js";
import type { Example } from "../load/reading/document.js";
import type { Api, Content, Response } from "../model/api.js";
import { essenceOf } from "../model/content.js";
import { memberOf } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { faultOf, faultOfBody, nameOf, readExample } from "./examples.js";
import { sampleOf } from "./sample.js";

const STREAM_ITEMS = 3;
const GREY_PIXEL_PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGM4AwAAzgDN1GaQsAAAAABJRU5ErkJggg==";
/** Headers that describe the message on the wire, where a made-up value would break it. */
const TRANSPORT_HEADER =
  /^(content-(type|length|encoding|range)|transfer-encoding|connection|keep-alive|upgrade|trailer|vary|access-control-.*)$/;

export interface Mocking {
  api: Api;
  response: Response;
  status: number;
  /** The name of an example to send, valid or not. */
  example?: string | undefined;
  /** Is told why an example was passed over. */
  note(text: string): void;
}

export interface MockReply {
  headers: Record<string, unknown>;
  /** Set where the content is declared by a range. */
  mediaType?: string | undefined;
  /** A value with JSON's types, bytes for a binary body, or the items of a stream. `undefined` where none was found. */
  body?: unknown;
}

export async function mockReply(content: Content | undefined, mocking: Mocking): Promise<MockReply> {
  const headers = mockHeaders(mocking);
  if (!content || !allowsBody(mocking.status)) return { headers };
  const mediaType = isRange(essenceOf(content.mediaType)) ? concreteType(content) : undefined;
  return { headers, mediaType, body: await mockBody(content, mocking) };
}

/** A body under a range such as `text/*` must name a type. */
export function concreteType({ mediaType, kind, format }: Content): string {
  const [family] = mediaType.split("/");
  if (family === "text" || (family === "*" && format === "text")) return "text/plain";
  if (family === "*" || family === "application")
    return kind === "binary" ? "application/octet-stream" : "application/json";
  return family === "image" ? "image/png" : `${family}/example`;
}

async function mockBody(content: Content, mocking: Mocking): Promise<unknown> {
  const { api, response, example: wanted, note } = mocking;
  // An example of one media type serves the others too, wherever it fits their schema.
  const holders = [
    content,
    ...response.content.filter((other) => other !== content && other.kind === content.kind && other.kind !== "binary"),
  ];
  // The sampler uses a schema's own examples, but cannot read one that is written as a document.
  const schema = api.resolve(content.schema, "response");
  const written = schema.annotations.examples.filter((value) => typeof value === "string" && !accepts(schema, value));
  const all = [
    ...holders.flatMap((holder) => holder.examples.map((example) => ({ holder, example }))),
    ...written.map((value) => ({ holder: content, example: { value } as Example })),
  ];
  const named = all.filter(({ example }) => wanted !== undefined && example.name === wanted);
  let invalid: unknown;
  for (const { holder, example } of new Set([...named, ...all])) {
    // The example of an image is at best its address, and a page that shows the reply needs something to draw.
    if (isImage(content) && !example.file && example.name !== (wanted ?? null)) {
      note(`the ${nameOf(example)} is passed over, since it is no image file`);
      continue;
    }
    const reading = await readExample(example, holder, api, "response");
    const fault = reading.fault ?? faultAsSent(reading.value, content, api);
    if (reading.fault === undefined && (fault === undefined || example.name === (wanted ?? null))) return reading.value;
    if (reading.fault === undefined) invalid ??= reading.value;
    note(
      `the ${nameOf(example)}${holder === content ? "" : ` of ${holder.mediaType}`} is passed over, since it ${fault}`,
    );
  }
  const made = madeBody(content, mocking);
  if (made === undefined && invalid !== undefined)
    note("no valid value was found either, so the example is sent all the same");
  return made === undefined ? invalid : made;
}

function isImage({ kind, mediaType }: Content): boolean {
  return kind === "binary" && /^image\/(?!svg)/.test(mediaType);
}

/** A reply loses its undeclared and hidden properties on the way out, so those are no fault. */
function faultAsSent(value: unknown, content: Content, api: Api): string | undefined {
  const schema = api.resolve(content.schema, "response");
  const fault = faultOfBody(value, content, schema);
  if (content.kind !== "value") return fault;
  try {
    const sent = jsonView(prune(value, shapeOf(schema)));
    const isLost = JSON.stringify(sent) === "{}" && Object.keys(value ?? {}).length > 0;
    return isLost
      ? "has none of the properties that its schema declares"
      : faultOf(sent, schema) && (fault ?? faultOf(sent, schema));
  } catch (error) {
    // A value of the wrong shape cannot be pruned.
    if (fault === undefined) throw error;
    return fault;
  }
}

export function sampleBytes(content: Content): Uint8Array {
  return isImage(content) ? Buffer.from(GREY_PIXEL_PNG, "base64") : Buffer.from("Sample content\n");
}

function madeBody(content: Content, { api, status, note }: Mocking): unknown {
  if (content.kind === "binary") return sampleBytes(content);
  const schema = api.resolve(content.schema, "response");
  const values = Array.from({ length: content.kind === "stream" ? STREAM_ITEMS : 1 }, (_, index) =>
    sampleOf(schema, "", index),
  );
  const [value] = values;
  for (const reason of reasonsWithin(schema, value, "")) note(reason);
  if (content.kind === "stream") return values.filter((item) => item !== undefined);
  if (status < 400 || !isRecord(value)) return value;
  // The body of an error tells its own status, wherever its schema has a place for that.
  const facts = { status, statusCode: status, code: status, title: titleOf(status), message: titleOf(status) };
  let body = value;
  for (const [name, fact] of Object.entries(facts)) {
    const told = { ...body, [name]: fact };
    if (name in value && accepts(schema, told)) body = told;
  }
  return body;
}

/** Why a made value has, at each place, not the first example of that place's schema. */
function* reasonsWithin(schema: Resolved, value: unknown, pointer: string): Generator<string> {
  const variant = schema.variants.find((one) => accepts(one, value)) ?? schema;
  const [example] = variant.annotations.examples;
  const fault =
    example === undefined || (pointer === "" && typeof example === "string") ? undefined : faultOf(example, schema);
  if (fault) yield `the schema's example${pointer && ` for ${pointer}`} is passed over, since it ${fault}`;
  const members = Array.isArray(value)
    ? [...value.slice(0, 1).entries()]
    : Object.entries(isRecord(value) ? value : {});
  for (const [key, member] of value === example ? [] : members) {
    const inner = memberOf(variant, key);
    if (inner) yield* reasonsWithin(inner, member, pointer + pointerTo(key));
  }
}

function mockHeaders({ api, response, note }: Mocking): Record<string, unknown> {
  const isAscii = (value: unknown): boolean => typeof value !== "string" || /^[ -~]*$/.test(value);
  const entries = response.headers
    .filter(({ name }) => !TRANSPORT_HEADER.test(name))
    .map(({ name, schema, examples }) => {
      const resolved = api.resolve(schema, "response");
      for (const example of examples.filter(({ value }) => value !== undefined)) {
        const fault = isAscii(example.value) ? faultOf(example.value, resolved) : "is not ASCII";
        if (fault === undefined) return [name, example.value];
        note(`the ${nameOf(example)} of the header ${name} is passed over, since it ${fault}`);
      }
      const value = sampleOf(resolved, name);
      return [name, isAscii(value) ? value : encodeURI(String(value))];
    });
  return Object.fromEntries(entries);
}
