// Chooses how a body is read from its Content-Type, before any of it is.

import type { Limits } from "../../data/limits.js";
import { remember } from "../../data/remember.js";
import type { BodyRules } from "../../data/validation/conform.js";
import type { OperationDefinition } from "../../definition.js";
import type { Format, MultipartFormat, SequenceFormat } from "../../formats/format.js";
import { type DecodeContext, encodingsOf } from "../../http/content-context.js";
import { formatNameOf, isAlias, isSequenceFormat } from "../../http/format-names.js";
import { callerError, type HttpError } from "../../http/http-error.js";
import { isRange, type MediaType, matchMediaType, mediaTypeOf, parseMediaType } from "../../http/media-type.js";
import type { Codec } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import type { CustomCodecs } from "../call/custom-codecs.js";
import type { Settings } from "../call/settings.js";
import {
  type BodyContent,
  type BodyReader,
  binaryReader,
  customDecoder,
  hasEmptyValue,
  missingBody,
  sequenceReader,
  uploadReader,
  valueReader,
} from "./body.js";
import { isEmptyBody } from "./body-bytes.js";
import { checkCodings } from "./decompress.js";

interface Choice {
  readonly contentType: string;
  readonly read: BodyReader;
  /** No bytes at all are a body of this type. */
  readonly mayBeEmpty: boolean;
}

const refuseMissing: BodyReader = () => {
  throw missingBody();
};

export class BodyReaders {
  readonly #required: boolean;
  readonly #declared: readonly BodyContent[];
  readonly #codecs: CustomCodecs;
  readonly #limits: Limits;
  readonly #settings: Settings;
  readonly #choose = remember((header) => this.#choiceFor(header) ?? null);

  constructor(
    body: NonNullable<OperationDefinition["body"]>,
    codecs: CustomCodecs,
    limits: Limits,
    settings: Settings,
    rules: BodyRules,
  ) {
    this.#required = body.required ?? false;
    this.#declared = body.content.map((content) => ({ ...content, ...rules, underFormats: settings.underFormats }));
    this.#codecs = codecs;
    this.#limits = limits;
    this.#settings = settings;
  }

  /** Gives nothing where an optional body is absent, and throws a 415 for one that cannot be read. */
  readerFor({ exchange, request }: Call): BodyReader | undefined {
    const hasBody = exchange.hasBody();
    if (!hasBody && !this.#required) return undefined;
    const header = exchange.header("content-type") || this.#settings.options.negotiation?.fallback;
    const choice = this.#choose(header ?? "application/octet-stream");
    if (!hasBody && !(choice?.mayBeEmpty && header)) return refuseMissing;
    if (!choice && header === undefined && exchange.header("content-length") === undefined) return this.#readNothing;
    if (!choice) throw this.#unsupported(header);
    checkCodings(exchange);
    request.contentType = choice.contentType;
    return choice.read;
  }

  /** Some clients and Fetch hosts give an empty stream for no body. Only its first byte or its end tells which it is. */
  readonly #readNothing: BodyReader = async ({ exchange }) => {
    if (!(await isEmptyBody(exchange))) throw this.#unsupported(undefined);
    if (this.#required) throw missingBody();
  };

  #choiceFor(header: string): Choice | undefined {
    const sent = parseMediaType(header);
    if (!sent || isRange(sent.essence)) return undefined;
    const content = matchMediaType(this.#declared, header) ?? matchMediaType(this.#declared, header, aliasCoverage);
    const catchAll = this.#codecs.covering("decode", sent.essence);
    if (!content) {
      const first = this.#declared.find(({ kind }) => kind === undefined);
      return first && catchAll && this.#custom(first, sent, catchAll, sent.essence);
    }

    const underRange = isRange(mediaTypeOf(content.mediaType).essence);
    const contentType = underRange ? sent.essence : content.mediaType;
    const custom = this.#codecs.exact("decode", underRange && !content.kind ? sent.essence : content.mediaType);
    if (custom && content.kind !== "stream") return this.#custom(content, sent, custom, contentType);
    const read = this.#builtIn(content, sent);
    if (read) return { contentType, read, mayBeEmpty: content.kind !== undefined || hasEmptyValue(content) };
    return catchAll && this.#custom(content, sent, catchAll, contentType);
  }

  #contextFor(content: BodyContent, { parameters }: MediaType): DecodeContext {
    return {
      ...encodingsOf(content),
      shape: content.shape,
      bigint: content.bigint,
      // CSV's `header` holds as declared where the caller leaves it out.
      parameters:
        content.format === "csv" ? { ...mediaTypeOf(content.mediaType).parameters, ...parameters } : parameters,
      limits: this.#limits,
      escapeFormulas: this.#settings.options.escapeFormulas,
    };
  }

  #custom(content: BodyContent, sent: MediaType, codec: Required<Pick<Codec, "decode">>, contentType: string): Choice {
    const read = valueReader(
      { ...content, revive: true },
      customDecoder(codec, sent.essence),
      this.#contextFor(content, sent),
      this.#required,
    );
    return { contentType, read, mayBeEmpty: false };
  }

  #builtIn(content: BodyContent, sent: MediaType): BodyReader | undefined {
    if (content.kind === "binary") return binaryReader(this.#limits);
    const name = content.format ?? formatNameOf(sent.essence);
    const format: Partial<Format & SequenceFormat & MultipartFormat> | undefined = name && this.#settings.formats[name];
    const context = this.#contextFor(content, sent);
    if (isSequenceFormat(name))
      return content.kind === "stream" ? sequenceReader(content, format as SequenceFormat, context) : undefined;
    if (format?.decodeUpload) return uploadReader(content, format as MultipartFormat, context);
    return format?.decode && valueReader(content, format.decode.bind(format), context, this.#required);
  }

  #unsupported(header: string | undefined): HttpError {
    const offered = this.#declared
      .map(({ mediaType }) => mediaType)
      .filter((mediaType) => isRange(mediaTypeOf(mediaType).essence) || this.#choiceFor(mediaType));
    const problem = header === undefined ? "The body has no Content-Type" : "This Content-Type cannot be read";
    const headers = { accept: offered.join(", ") || undefined };
    return callerError(415, offered.length > 0 ? `${problem}. Send one of: ${headers.accept}` : problem, {
      headers,
      members: { offered },
    });
  }
}

/** A body may come under another name of its declared format, and any `+json` type is JSON. */
function aliasCoverage(declared: string, sent: string): number {
  return isAlias(declared, sent.endsWith("+json") ? "application/json" : sent) ? 0 : -1;
}
