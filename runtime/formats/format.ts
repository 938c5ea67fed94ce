// What a built-in format provides. Each lives in the folder of its name and exports itself under that name, so that
// servers and clients load only the formats that their document names.
import type { DecodeContext, EncodeContext } from "../http/content-context.js";

/**
 * Both directions deal in plain data: JSON's values, `Uint8Array` and `bigint`. `encode` gets a value that has been
 * through `prune`. `decode` throws a `DecodeError` for bad input, and its result goes through `revive`, so it may
 * leave bytes as base64 and integers past 2^53 as `bigint`.
 */
export interface Format {
  encode(value: unknown, context: EncodeContext): string | Uint8Array;
  decode?(bytes: Uint8Array, context: DecodeContext): unknown;
}

/** A format for a sequence of items, each of which is plain data as for `Format`. */
export interface SequenceFormat {
  /** One item, with its framing. */
  encodeItem(item: unknown, context: EncodeContext): string | Uint8Array;
  /** Yields each item as soon as it is whole. `limits.body` bounds one item. */
  decodeItems(chunks: AsyncIterable<Uint8Array>, context: DecodeContext): AsyncIterable<unknown>;
  /** What to send while there is no item, so that proxies keep the connection open. */
  readonly keepAlive?: string;
}

export interface UploadContext extends DecodeContext {
  /** Registers work for when the response has ended, such as removing a temporary file. */
  defer(cleanUp: () => void | Promise<void>): void;
}

export interface MultipartEncodeContext extends EncodeContext {
  /** The default is `multipart/form-data`. */
  readonly mediaType?: string;
}

/** A multipart body, with the Content-Type that names its boundary. */
export interface Bounded<Body> {
  readonly body: Body;
  readonly contentType: string;
}

/** It is read and written piece by piece. Its values are plain data as for `Format`, and may hold `File`s. */
export interface MultipartFormat {
  /** Called as an API is created. */
  start(): void;
  decodeUpload(chunks: AsyncIterable<Uint8Array>, context: UploadContext): Promise<unknown>;
  decodeUploadItems(chunks: AsyncIterable<Uint8Array>, context: UploadContext): AsyncIterable<unknown>;
  encodeParts(value: unknown, context: MultipartEncodeContext): Promise<Bounded<Blob>>;
  encodePartItems(
    items: AsyncIterable<unknown>,
    context: MultipartEncodeContext,
  ): Promise<Bounded<AsyncGenerator<Uint8Array>>>;
}
