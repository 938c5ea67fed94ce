import { DecodeError } from "../../data/decode-error.js";

/** The same bytes, as a stream that fails, and cancels its source, once there are more than `limit`. */
export function bounded(body: ReadableStream<Uint8Array>, limit: number): ReadableStream<Uint8Array> {
  let size = 0;
  const transform = (chunk: Uint8Array, output: TransformStreamDefaultController<Uint8Array>): void => {
    size += chunk.length;
    if (size > limit) throw pastLimit(limit);
    output.enqueue(chunk);
  };
  return body.pipeThrough(new TransformStream({ transform }));
}

export function pastLimit(limit: number): DecodeError {
  return new DecodeError(`is larger than ${limit} bytes`, { status: 413 });
}
