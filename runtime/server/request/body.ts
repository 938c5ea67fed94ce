// The four ways to read a body: whole, as a multipart upload, item by item, or not at all.

import { Budget } from "../../data/budget.js";
import { jsonView } from "../../data/json-view.js";
import type { Limits } from "../../data/limits.js";
import { revive } from "../../data/revive.js";
import { type BodyRules, conform } from "../../data/validation/conform.js";
import { validityBy, violationsOf } from "../../data/validation/validate.js";
import type { RequestContent } from "../../definition.js";
import type { MultipartFormat, SequenceFormat, UploadContext } from "../../formats/format.js";
import type { DecodeContext } from "../../http/content-context.js";
import { HttpError } from "../../http/http-error.js";
import type { Codec } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { isThenable } from "../call/maybe-async.js";
import type { Settings } from "../call/settings.js";
import { bodyChunks, consumedBodyOf, withWholeBody } from "./body-bytes.js";
import { checkKeysKept, rebuildBody, sentBytes } from "./consumed-body.js";
import { plainData } from "./plain-data.js";
import { asBodyRefusal, badBody, placeIn, refusal } from "./refusal.js";

export type BodyReader = (call: Call) => unknown;

/** One declared media type of a body, with the options that apply to it. */
export type BodyContent = RequestContent & BodyRules & Pick<Settings, "underFormats">;

type Decoder = (bytes: Uint8Array, context: DecodeContext) => unknown;

export function missingBody(): HttpError {
  return badBody("is required");
}

/** Whether no bytes at all are a value in this format, as the empty string is. */
export function hasEmptyValue({ format }: RequestContent): boolean {
  return format === "text" || format === "form" || format === "multipart";
}

function checked(decoded: unknown, content: BodyContent, prefix = ""): unknown {
  try {
    // Whatever the shape, a body may hold bytes or a `bigint`, which reviving converts or refuses with the true cause.
    // JSON so rarely does that it is searched only once it has failed.
    const revives = content.revive || (content.format !== "json" && jsonView(decoded) !== decoded);
    const value = revives ? revive(decoded, content.shape, validityBy(content.validate)) : decoded;
    const violations = content.validate && violationsOf(content.validate, revives ? jsonView(value) : value);
    if (violations && !revives && jsonView(decoded) !== decoded)
      return checked(decoded, { ...content, revive: true }, prefix);
    const faults = violations ?? conform(value, content.shape, content);
    if (faults) throw refusal(placeIn("body", prefix, faults));
    return value;
  } catch (error) {
    throw asBodyRefusal(error, prefix);
  }
}

export function valueReader(
  content: BodyContent,
  decode: Decoder,
  context: DecodeContext,
  required: boolean,
): BodyReader {
  const read = content.underFormats((call: Call, bytes: Uint8Array, decodeContext: DecodeContext): unknown => {
    try {
      if (bytes.length > 0 || (required && hasEmptyValue(content)))
        return new Budget(context.limits).allow(bytes.length).run(() => checked(decode(bytes, decodeContext), content));
    } catch (error) {
      throw asBodyRefusal(error);
    }
    if (required) throw missingBody();
    call.request.contentType = undefined;
    return undefined;
  });
  return (call) => {
    const { exchange } = call;
    const limit = context.limits.body;
    const consumed = consumedBodyOf(exchange);
    if (!consumed)
      return withWholeBody(exchange, limit, (bytes) => {
        exchange.readBody = bytes;
        return read(call, bytes, context);
      });
    const sent = sentBytes(consumed, exchange, limit);
    if (sent) return read(call, sent, context);
    // The other parser has decoded the charset, and has already rounded any large integer.
    const rebuilt = { ...context, bigint: false, parameters: { ...context.parameters, charset: "utf-8" } };
    const value = read(call, rebuildBody(consumed, exchange, content, limit), rebuilt);
    if (content.format === "form") checkKeysKept(consumed.parsed, value);
    return value;
  };
}

export function customDecoder(codec: Required<Pick<Codec, "decode">>, mediaType: string): Decoder {
  return (bytes, { limits }) => {
    let value: unknown;
    try {
      // A copy, since a small body is a view of a buffer that other requests share.
      value = codec.decode(new Uint8Array(bytes), { mediaType });
    } catch (cause) {
      if (cause instanceof HttpError) throw cause;
      throw Object.assign(badBody(`is not valid ${mediaType}`), { cause });
    }
    if (!isThenable(value)) return plainData(value, limits.depth);
    value.then(undefined, () => {});
    throw new TypeError(`The decoder for ${mediaType} returned a promise, but must return the value`);
  };
}

export function uploadReader(content: BodyContent, format: MultipartFormat, context: DecodeContext): BodyReader {
  const defer = ({ lifetime }: Call): UploadContext["defer"] => lifetime.defer.bind(lifetime);
  const chunksOf = ({ exchange }: Call): AsyncIterable<Uint8Array> => bodyChunks(exchange, context.limits.upload);
  if (content.kind === "stream")
    return itemReader(content, context, (call, budget) =>
      format.decodeUploadItems(chunksOf(call), { ...context, budget, defer: defer(call) }),
    );
  const revived = { ...content, revive: true };
  const check = content.underFormats(checked);
  return async (call) => {
    try {
      const budget = new Budget(context.limits);
      const decoded = await format.decodeUpload(chunksOf(call), { ...context, budget, defer: defer(call) });
      return budget.run(() => check(decoded, revived));
    } catch (error) {
      throw asBodyRefusal(error);
    }
  };
}

export function sequenceReader(content: BodyContent, format: SequenceFormat, context: DecodeContext): BodyReader {
  return itemReader(content, context, ({ exchange }, budget) =>
    format.decodeItems(bodyChunks(exchange, Number.POSITIVE_INFINITY), { ...context, budget }),
  );
}

/** A bad item throws its 400 out of the handler's loop. */
function itemReader(
  content: BodyContent,
  { limits }: DecodeContext,
  decodeItems: (call: Call, budget: Budget) => AsyncIterable<unknown>,
): BodyReader {
  const check = content.underFormats(checked);
  return async function* (call) {
    let index = 0;
    try {
      const budget = new Budget(limits);
      for await (const item of decodeItems(call, budget)) {
        yield budget.run(() => check(item, content, `/${index}`));
        index++;
      }
    } catch (error) {
      throw asBodyRefusal(error, `/${index}`);
    }
  };
}

export function binaryReader({ upload }: Limits): BodyReader {
  return ({ exchange }) => {
    const chunks = bodyChunks(exchange, upload)[Symbol.asyncIterator]();
    const source: UnderlyingDefaultSource<Uint8Array> = {
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel: () => void chunks.return?.().catch(() => {}),
    };
    // Nothing is read until the handler asks.
    return new ReadableStream(source, { highWaterMark: 0 });
  };
}
