// What `specwire mock` and a client's MSW handlers share.
import { HttpError } from "./http-error.js";
import { parseElement, splitOutsideQuotes } from "./media-type.js";

/** What the caller asked a mock for. */
export interface MockPreferences {
  code?: number;
  example?: string;
}

/** Reads `Prefer: code=404, example=NAME`, or `?__code=404&__example=NAME` from a caller that cannot set headers. */
export function preferencesOf(prefer: string | null | undefined, url: string): MockPreferences {
  // Preferences are written like the parameters of a media type, and callers part them with either `,` or `;`.
  const { parameters: stated } = parseElement(["", ...splitOutsideQuotes(prefer ?? "", ",")].join(";"));
  const query = new URLSearchParams(url.includes("?") ? url.slice(url.indexOf("?")) : "");
  const [code, example] = ["code", "example"].map((name) => stated[name] ?? query.get(`__${name}`) ?? undefined);
  if (code !== undefined && !/^[2-5]\d\d$/.test(code)) {
    throw new HttpError(400, `The preferred code must be a status from 200 to 599, not "${code}"`);
  }
  return { code: code === undefined ? undefined : Number(code), example };
}

/** A reply that was sampled at generation time. */
export interface MockedReply {
  /** Its key in the document: `"200"`, `"4XX"` or `"default"`. */
  readonly response: string;
  readonly status: number;
  /** The name of the example, where it is given only when asked for. */
  readonly example?: string | undefined;
  readonly headers: Readonly<Record<string, unknown>>;
  readonly bodies: readonly MockedBody[];
}

/** A value, the items of a stream, or bytes. It has none where no valid value was found. */
export interface MockedBody {
  readonly mediaType: string;
  readonly value?: unknown;
  readonly base64?: string;
}
