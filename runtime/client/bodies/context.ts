// What the formats are told of a body.
import { DecodeError } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { revive } from "../../data/revive.js";
import { anyShape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { parseElement } from "../../http/media-type.js";
import type { Content, ReplyContent } from "../operation.js";
import type { Options } from "../options.js";
import { contentTypeOf } from "../reply-body.js";

// A caller chose its server, so these only keep a decoder within what the engine can hold.
const LIMITS: Limits = { body: 2 ** 29, upload: Number.POSITIVE_INFINITY, parts: 2 ** 24, depth: 1024 };

export function contextOf(content: Content, contentType: string, { escapeFormulas }: Options): DecodeContext & Content {
  const { parameters } = parseElement(contentType);
  return { ...content, shape: content.shape ?? anyShape, escapeFormulas, parameters, limits: LIMITS };
}

export function decodeContext(content: ReplyContent, response: Response, options: Options): DecodeContext & Content {
  return contextOf(content, contentTypeOf(response), options);
}

/** Decoded data as the value that its type promises. */
export function revived(value: unknown, { shape }: DecodeContext): unknown {
  try {
    return revive(value, shape);
  } catch (error) {
    if (error instanceof DecodeError) error.message = `${error.pointer || "the value"} ${error.message}`;
    throw error;
  }
}
