import { parseElement, parseMediaType } from "./media-type.js";

export type SequenceFormatName = "json-lines" | "json-seq" | "cbor-seq" | "event-stream";

/** The built-in formats, by the names of their modules. */
export type FormatName =
  "json" | "cbor" | "msgpack" | "yaml" | "xml" | "csv" | "form" | "text" | "html" | "multipart" | SequenceFormatName;

const JSON_TYPES = /^(application|text)\/(x-)?json$|\+json$/;

const MEDIA_TYPES: readonly (readonly [RegExp, FormatName])[] = [
  [JSON_TYPES, "json"],
  [/^application\/(x-)?cbor$|\+cbor$/, "cbor"],
  [/^application\/(x-|vnd\.)?(msgpack|messagepack)$|\+msgpack$/, "msgpack"],
  [/^(application|text)\/(x-|vnd\.)?ya?ml$|\+yaml$/, "yaml"],
  [/^(application|text)\/xml$|\+xml$/, "xml"],
  [/^(application|text)\/(x-)?(csv|comma-separated-values)$/, "csv"],
  [/^application\/x-www-form-urlencoded$/, "form"],
  [/^text\/plain$/, "text"],
  [/^text\/html$/, "html"],
  [/^multipart\/(form-data|mixed|related|alternative|parallel|x-mixed-replace)$/, "multipart"],
  [/^(application|text)\/(x-)?(jsonl|ndjson|json-?lines|ldjson)$/, "json-lines"],
  [/^application\/json-seq$|\+json-seq$/, "json-seq"],
  [/^application\/cbor-seq$|\+cbor-seq$/, "cbor-seq"],
  [/^text\/event-stream$/, "event-stream"],
];

/** The format of a lower-case media type without parameters. */
export function formatNameOf(essence: string): FormatName | undefined {
  return MEDIA_TYPES.find(([pattern]) => pattern.test(essence))?.[1];
}

/** The format of a media type as it is written, in any case and with any parameters. */
export function formatOfType(mediaType = ""): FormatName | undefined {
  return formatNameOf(parseMediaType(mediaType)?.essence ?? "");
}

/** `formatOfType` for a client's operation that has only JSON, whose bundle then goes without the table. */
export function jsonFormatOf(mediaType = ""): "json" | undefined {
  return JSON_TYPES.test(parseElement(mediaType).name) ? "json" : undefined;
}

export function isSequenceFormat(name: FormatName | undefined): name is SequenceFormatName {
  return name === "json-lines" || name === "json-seq" || name === "cbor-seq" || name === "event-stream";
}

/**
 * Whether two types are names of one format, as `text/yaml` and `application/yaml` are. A suffix makes a new type,
 * and so does each subtype of `multipart`.
 */
export function isAlias(one: string, other: string): boolean {
  const format = formatNameOf(one);
  return format !== undefined && format === formatNameOf(other) && !/\+|^multipart/.test(one + other);
}
