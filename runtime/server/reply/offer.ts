import { prune } from "../../data/prune.js";
import type { ReplyContent } from "../../definition.js";
import type { Format, MultipartFormat, SequenceFormat } from "../../formats/format.js";
import { pooled } from "../../formats/writers/byte-writer.js";
import { CborWriter } from "../../formats/writers/cbor-writer.js";
import { JsonWriter } from "../../formats/writers/json-writer.js";
import { type Projection, project } from "../../formats/writers/projector.js";
import type { Write } from "../../formats/writers/writer.js";
import { type FormatName, formatNameOf, isSequenceFormat } from "../../http/format-names.js";
import { isRange, type MediaType, mediaTypeOf } from "../../http/media-type.js";
import type { Codec } from "../call/api-types.js";
import type { CustomCodecs } from "../call/custom-codecs.js";
import { isThenable } from "../call/maybe-async.js";
import type { Settings } from "../call/settings.js";

/** Bytes that it gives may be overwritten by the next call of any encoder. */
export type Encode = (value: unknown) => string | Uint8Array;

/** One declared content as one media type, with its serializer. */
export interface Offer {
  readonly content: ReplyContent;
  readonly mediaType: string;
  /** The Content-Type for a string, which always leaves as UTF-8. */
  readonly textType: string;
  readonly isRange: boolean;
  /** Of the value, or of one item. Without it, only strings and bytes can be sent. */
  readonly encode: Encode | undefined;
  /** For JSON with a compiled writer, where the host would rather have data than bytes. */
  readonly project: ((value: unknown) => Projection) | undefined;
  /** Takes the place of `encode`. */
  readonly multipart: MultipartFormat | undefined;
  readonly keepAlive: string | undefined;
}

const writeJson = pooled(() => new JsonWriter());
const writeCbor = pooled(() => new CborWriter());

export function offerOf(content: ReplyContent, mediaType: string, codecs: CustomCodecs, settings: Settings): Offer {
  const { essence, parameters } = mediaTypeOf(mediaType);
  const name = mediaType === content.mediaType || content.format === "text" ? content.format : formatNameOf(essence);
  const exact = codecs.exact("encode", mediaType);
  // Under a range with no schema, the reply names the type, and may be a value in it.
  const isOpaque = content.kind === "binary" && !isRange(content.mediaType);
  const builtIn = exact || isOpaque || !name ? undefined : builtInEncoder(content, name, parameters, settings);
  const isMultipart = name === "multipart" && !exact && content.kind !== "binary";
  const multipart = isMultipart ? (settings.formats.multipart as MultipartFormat | undefined) : undefined;
  const custom =
    exact ?? (builtIn || multipart || content.kind === "binary" ? undefined : codecs.covering("encode", essence));
  if (/[^ -~]/.test(mediaType)) throw new TypeError(`${JSON.stringify(mediaType)} cannot be sent as a Content-Type`);
  const encode = custom ? customEncoder(custom, content, mediaType) : builtIn && exceptText(builtIn, content);
  const write = builtIn && name === "json" ? content.write : undefined;
  const needsCharset = essence.startsWith("text/") && name !== "event-stream" && parameters.charset === undefined;
  return {
    content,
    mediaType,
    textType: needsCharset
      ? `${mediaType}; charset=utf-8`
      : mediaType.replace(/(;\s*charset=)(?!"?utf-8)[^;]*/i, "$1utf-8"),
    isRange: isRange(essence),
    // The validators of a union choose the branch that a value is written by.
    encode: encode && settings.underFormats(encode),
    project: write && settings.underFormats((value) => project(write, value)),
    multipart,
    keepAlive: name && (settings.formats[name] as SequenceFormat | undefined)?.keepAlive,
  };
}

function builtInEncoder(
  { mediaType, kind, shape, encoding, write }: ReplyContent,
  name: FormatName,
  parameters: MediaType["parameters"],
  { formats, options }: Settings,
): Encode | undefined {
  const format = formats[name] as Partial<Format & SequenceFormat> | undefined;
  if (!format || isSequenceFormat(name) !== (kind === "stream")) return undefined;
  const context = { shape, encoding, parameters, escapeFormulas: options.escapeFormulas };
  const encode = (format.encodeItem ?? format.encode)?.bind(format);
  const compiled: Write = write ?? ((out, value) => out.value(value, shape));
  if (name === "json") return (value) => writeJson(compiled, value);
  if (name === "cbor") return (value) => writeCbor(compiled, value);
  if (name === "text" && /html|xml/i.test(mediaType)) return markup;
  return encode && ((value) => encode(prune(value, shape), context));
}

/** Where the document promises only bytes, a string is the body itself, not a value to encode. */
function exceptText(encode: Encode, { kind }: ReplyContent): Encode {
  return kind === "binary" ? (value) => (typeof value === "string" ? value : encode(value)) : encode;
}

/** As plain text, any other value would be its JSON, whose strings a browser would take for markup. */
function markup(value: unknown): string {
  if (typeof value !== "string")
    throw new TypeError("The reply's schema is a string of markup, but its body is not a string");
  return value;
}

function customEncoder(codec: Required<Pick<Codec, "encode">>, { shape }: ReplyContent, mediaType: string): Encode {
  return (value) => {
    const encoded: unknown = codec.encode(prune(value, shape), { mediaType });
    if (typeof encoded === "string" || encoded instanceof Uint8Array) return encoded;
    if (isThenable(encoded)) encoded.then(undefined, () => {});
    throw new TypeError(`The encoder for ${mediaType} must return a string or a Uint8Array`);
  };
}
