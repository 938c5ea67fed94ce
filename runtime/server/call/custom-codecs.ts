import { isRange, matchMediaType, mediaTypeOf } from "../../http/media-type.js";
import type { Codec } from "./api-types.js";

type Direction = "encode" | "decode";
type With<Wanted extends Direction> = Required<Pick<Codec, Wanted>>;

/** The codecs that the program brings for one operation: its own, then the API's. */
export class CustomCodecs {
  readonly #entries: { mediaType: string; essence: string; codec: Codec }[];

  constructor(...tables: (Record<string, Codec> | undefined)[]) {
    this.#entries = tables
      .flatMap((table) => Object.entries(table ?? {}))
      .map(([mediaType, codec]) => ({ mediaType, essence: mediaTypeOf(mediaType).essence, codec }));
  }

  /** The codec for exactly this type, which overrides a built-in format. A key with parameters must match to the letter. */
  exact<Wanted extends Direction>(direction: Wanted, mediaType: string): With<Wanted> | undefined {
    const { essence } = mediaTypeOf(mediaType);
    const usable = this.#entries.filter(({ codec }) => codec?.[direction]);
    const entry =
      usable.find((other) => other.mediaType === mediaType) ??
      usable.find((other) => other.essence === essence && !other.mediaType.includes(";"));
    return entry?.codec as With<Wanted> | undefined;
  }

  /** The codec under the narrowest range that covers the type. It is used where no built-in format applies. */
  covering<Wanted extends Direction>(direction: Wanted, essence: string): With<Wanted> | undefined {
    const ranges = this.#entries.filter((entry) => entry.codec?.[direction] && isRange(entry.essence));
    return matchMediaType(ranges, essence)?.codec as With<Wanted> | undefined;
  }
}
