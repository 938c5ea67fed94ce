import type { EncodeContext, Format, SequenceFormat } from "../../codecs/format.js";
import type { FormatName } from "../../codecs/format-names.js";
import { coverage, parseMediaType } from "../../negotiation/media-type.js";
import { anyShape, type Shape } from "../../values/shape.js";

/** One declared media type of a request or a reply. */
export interface Content {
  readonly mediaType: string;
  /** The default is `value`. */
  readonly kind?: "value" | "stream" | "binary";
  /** Absent under a range, where the actual type decides, and where only a custom codec will do. */
  readonly format?: FormatName;
  /** Present only where the format, or a value such as bytes, depends on it. */
  readonly shape?: Shape;
  readonly encoding?: EncodeContext["encoding"];
  /** The shape holds a `bigint`. */
  readonly bigint?: boolean;
}

/** Loaders of the formats that the API uses, so that each costs nothing until a body needs it. */
export type Formats = { readonly [Name in FormatName]?: () => Promise<Format | SequenceFormat> };

/** The declaration that names a type most closely. */
export function contentFor(declared: readonly Content[], essence: string): Content | undefined {
  const scores = declared.map(({ mediaType }) => coverage(parseMediaType(mediaType)?.essence ?? "", essence));
  return declared[scores.indexOf(Math.max(0, ...scores))];
}

export function contextOf(content: Content | undefined): EncodeContext {
  // Text in a request is data for the server, so nothing is added to it for the sake of spreadsheets.
  return { shape: content?.shape ?? anyShape, encoding: content?.encoding, escapeFormulas: false };
}
