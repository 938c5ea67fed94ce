import { anyShape, type Shape } from "../../data/shape.js";
import type { Format, SequenceFormat } from "../../formats/format.js";
import type { EncodeContext } from "../../http/content-context.js";
import { type FormatName, formatNameOf } from "../../http/format-names.js";
import { coverage, parseMediaType } from "../../http/media-type.js";
import type { ByStatus } from "../operation.js";
import type { Codec, Options } from "../options.js";
import type { MultipartFormat } from "./multipart.js";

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
export type Formats = {
  readonly [Name in Exclude<FormatName, "multipart">]?: () => Promise<Format | SequenceFormat>;
} & {
  readonly multipart?: () => Promise<MultipartFormat>;
};

export type Loaded = Format | SequenceFormat | MultipartFormat;

/** What the document says of an operation's bodies. */
export interface Bodies {
  readonly formats?: Formats;
  readonly request?: readonly Content[];
  readonly replies?: ByStatus<readonly Content[]>;
}

/** The caller's own codec for one direction of a type. The catch-all takes only what has no built-in format. */
export function customCodec({ codecs = {} }: Options, essence: string, direction: keyof Codec): Codec | undefined {
  const keys = Object.keys(codecs).filter(
    (key) => codecs[key]?.[direction] && (key !== "*/*" || !formatNameOf(essence)),
  );
  const key = closest(keys, essence, (mediaType) => mediaType);
  return key === undefined ? undefined : codecs[key];
}

/** The declaration that names a type most closely. */
export function contentFor(declared: readonly Content[], essence: string): Content | undefined {
  return closest(declared, essence, ({ mediaType }) => mediaType);
}

function closest<Item>(items: readonly Item[], essence: string, typeOf: (item: Item) => string): Item | undefined {
  const scores = items.map((item) => coverage(parseMediaType(typeOf(item))?.essence ?? "", essence));
  return items[scores.indexOf(Math.max(0, ...scores))];
}

export function contextOf(content: Content | undefined, { escapeFormulas }: Options): EncodeContext {
  return { shape: content?.shape ?? anyShape, encoding: content?.encoding, escapeFormulas };
}
