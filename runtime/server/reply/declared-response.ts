import { remember } from "../../data/remember.js";
import { anyShape } from "../../data/shape.js";
import type { HeaderDefinition, ReplyContent, ResponseDefinition } from "../../definition.js";
import { formatNameOf } from "../../http/format-names.js";
import { isRange, matchMediaType, mediaTypeOf } from "../../http/media-type.js";
import type { Call } from "../call/call.js";
import type { CustomCodecs } from "../call/custom-codecs.js";
import type { Negotiator } from "../call/negotiator.js";
import type { Settings } from "../call/settings.js";
import { canCarry, typeOfBody } from "./body-kind.js";
import { type Offer, offerOf } from "./offer.js";

const FREE_FORM: ReplyContent = { mediaType: "*/*", shape: anyShape };

/** One status of an operation. It chooses the serializer for a reply. */
export class DeclaredResponse {
  readonly status: string;
  readonly headers: readonly HeaderDefinition[];
  readonly content: readonly ReplyContent[];
  /** What can be negotiated. It leaves out a type whose objects or lists no codec can encode. */
  readonly offers: readonly Offer[];
  readonly #negotiate: Negotiator;
  readonly #named: (mediaType: string) => Offer;

  constructor({ status, headers = [], content = [] }: ResponseDefinition, codecs: CustomCodecs, settings: Settings) {
    this.status = status;
    this.headers = headers;
    this.content = content;
    const all = content.map((declared) => offerOf(declared, declared.mediaType, codecs, settings));
    this.offers = all.filter(
      (offer) => offer.encode || offer.multipart || offer.isRange || offer.content.kind === "binary",
    );
    this.#negotiate = settings.negotiatorFor(this.offers.map(({ mediaType }) => mediaType));
    this.#named = remember(
      (mediaType) =>
        all.find((offer) => offer.mediaType === mediaType) ??
        offerOf(matchMediaType(content, mediaType) ?? this.#standIn(mediaType), mediaType, codecs, settings),
    );
  }

  /** A success in an undeclared type is still pruned by a declared schema, so that no undeclared property is sent. */
  #standIn(mediaType: string): ReplyContent {
    const format = formatNameOf(mediaTypeOf(mediaType).essence);
    const values = this.content.filter(({ kind }) => kind === undefined);
    const sameFormat = this.content.find((content) => content.format !== undefined && content.format === format);
    const { format: _declaredFormat, ...content } =
      sameFormat ?? (this.status.startsWith("2") ? values[0] : undefined) ?? FREE_FORM;
    return content;
  }

  offerFor(call: Call, ownType: string | undefined, body: unknown): Offer {
    const { offers } = this;
    if (offers.length > 1) call.varyOnAccept();
    const chosen = ownType === undefined ? this.#negotiated(call, body) : this.#named(ownType);
    if (chosen && !chosen.isRange) return chosen;
    const declared = chosen?.mediaType ?? this.content[0]?.mediaType ?? "*/*";
    if (!isRange(declared)) return this.#named(declared);
    // The type is never copied from Accept: a link could then make a browser run a handler's plain text as HTML.
    return this.#named(typeOfBody(body));
  }

  /** The best offer that can carry the body. Where both JSON and an event stream are offered, an iterable rules out JSON. */
  #negotiated(call: Call, body: unknown): Offer | undefined {
    const { offers } = this;
    if (offers.length < 2) return offers[0];
    const preferred = offers[Math.max(this.#negotiate(call), 0)];
    if (!preferred || canCarry(preferred, body)) return preferred;
    const able = offers.filter((offer) => canCarry(offer, body));
    return able[Math.max(call.settings.negotiatorFor(able.map(({ mediaType }) => mediaType))(call), 0)] ?? preferred;
  }
}
