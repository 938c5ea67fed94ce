// Reads a message as one webhook, to see whether it is that one.
import type { Codec } from "../../client/options.js";
import { Budget } from "../../data/budget.js";
import { DecodeError, within } from "../../data/decode-error.js";
import { jsonView } from "../../data/json-view.js";
import type { Limits } from "../../data/limits.js";
import { type Fields, setField } from "../../data/record.js";
import { revive } from "../../data/revive.js";
import { violationsOf } from "../../data/validation/validate.js";
import { jsonFormatOf } from "../../http/format-names.js";
import { matchMediaType, parseElement } from "../../http/media-type.js";
import type { Expected, ExpectedPayload, ExpectedWebhook } from "./definition.js";
import { Fit } from "./fit.js";
import { type Refusal, refusalOf } from "./refusal.js";

export interface Message {
  readonly request: Request;
  readonly bytes: Uint8Array;
  readonly limits: Limits;
  readonly codecs: Record<string, Codec> | undefined;
  /** JSON is parsed once for all the webhooks that try it, with and without `bigint`s. */
  readonly parsed: Map<boolean, unknown>;
}

export class Reading {
  readonly fit = new Fit();
  /** The first reason why the message is not this webhook. */
  refusal: Refusal | undefined;
  readonly webhook: ExpectedWebhook;
  readonly #message: Message;
  readonly #parameters = { headers: {} as Fields, query: {} as Fields };
  #payload: ExpectedPayload | undefined;
  #values: unknown[] = [];

  constructor(webhook: ExpectedWebhook, message: Message) {
    this.webhook = webhook;
    this.#message = message;
  }

  async read(): Promise<this> {
    const { request, limits } = this.#message;
    for (const parameter of this.webhook.parameters ?? []) {
      const { name, in: place } = parameter;
      await this.#attempt(`${place === "headers" ? "header" : place} ${name}`, () => {
        const given = parameter.read(request, parameter, limits);
        if (given === undefined && parameter.required) throw new DecodeError("is required");
        if (given !== undefined) this.#check(given, parameter);
        const value = given === undefined ? structuredClone(parameter.default) : given;
        if (value !== undefined) setField(this.#parameters[place], name, revive(value, parameter.shape));
      });
    }
    await this.#attempt("body", () => this.#readBody());
    return this;
  }

  /** What the handler gets. Reviving changes the parsed JSON in place, so this is only for the webhook that was chosen. */
  received(): { headers: Fields; query: Fields; body: unknown } {
    const payload = this.#payload;
    const values = payload ? this.#eachValue((value) => revive(value, payload.shape)) : [];
    const bytes = payload?.binary && new Blob([this.#message.bytes as BlobPart]).stream();
    return { ...this.#parameters, body: bytes ?? (payload?.stream ? itemsOf(values) : values[0]) };
  }

  async #attempt(subject: string, read: () => void | Promise<void>): Promise<void> {
    try {
      await read();
    } catch (error) {
      const refusal = refusalOf(error, subject);
      this.refusal ??= refusal;
    }
  }

  async #readBody(): Promise<void> {
    const { request, bytes } = this.#message;
    const { payloads = [], bodyRequired } = this.webhook;
    const contentType = request.headers.get("content-type");
    if (bytes.length === 0 && !(bodyRequired && contentType)) {
      if (bodyRequired) throw new DecodeError("is required");
      return;
    }
    const payload = matchMediaType(payloads, contentType ?? "application/octet-stream");
    if (!payload) throw unsupported(`must be ${payloads.map(({ mediaType }) => mediaType).join(" or ") || "empty"}`);
    this.#payload = payload;
    if (payload.binary) return;
    const decoded = await this.#decode(payload, contentType ?? "");
    this.#values = payload.stream ? (decoded as unknown[]) : [decoded];
    this.#eachValue((value) => this.#check(value, payload));
  }

  #decode(payload: ExpectedPayload, contentType: string): unknown {
    const { bytes, limits, codecs, parsed } = this.#message;
    if (!payload.read) return decodeByCodec(bytes, contentType, codecs);
    const { name, parameters } = parseElement(contentType);
    const context = { ...payload, limits, parameters };
    if (!jsonFormatOf(name)) return payload.read(bytes, context);
    const { bigint = false } = payload;
    if (!parsed.has(bigint)) parsed.set(bigint, payload.read(bytes, context));
    return parsed.get(bigint);
  }

  #check(value: unknown, { shape, check }: Expected): void {
    this.fit.add(value, shape);
    const [violation] = (check && violationsOf(check, jsonView(value))) ?? [];
    if (violation) throw new DecodeError(violation.message, violation);
  }

  #eachValue<Result>(work: (value: unknown) => Result): Result[] {
    const { bytes, limits } = this.#message;
    const placed = (value: unknown, index: number): Result =>
      this.#payload?.stream ? within(index, () => work(value)) : work(value);
    return new Budget(limits).allow(bytes.length).run(() => this.#values.map(placed));
  }
}

function decodeByCodec(bytes: Uint8Array, contentType: string, codecs: Message["codecs"] = {}): unknown {
  const listed = Object.entries(codecs).map(([mediaType, codec]) => ({ mediaType, codec }));
  const codec = matchMediaType(listed, contentType)?.codec;
  if (!codec?.decode) throw unsupported("is of a type for which this receiver has no codec");
  try {
    return codec.decode(bytes);
  } catch {
    throw new DecodeError("is not valid for its Content-Type");
  }
}

function unsupported(message: string): DecodeError {
  return new DecodeError(message, { status: 415 });
}

async function* itemsOf(items: readonly unknown[]): AsyncGenerator<unknown> {
  yield* items;
}
