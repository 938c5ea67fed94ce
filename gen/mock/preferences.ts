import { HttpError } from "../../runtime/http/http-error.js";
import { parseElement, splitOutsideQuotes } from "../../runtime/http/media-type.js";
import type { RequestContext } from "../../runtime/server/call/api-types.js";
import type { Preferences } from "../samples/responses.js";

/** Reads `Prefer: code=404, example=NAME`, or `?__code=404&__example=NAME` from a caller that cannot set headers. */
export function preferencesOf({ header, url }: RequestContext): Preferences {
  // Preferences are written like the parameters of a media type, and callers part them with either `,` or `;`.
  const { parameters: stated } = parseElement(["", ...splitOutsideQuotes(header("prefer") ?? "", ",")].join(";"));
  const query = new URLSearchParams(url.includes("?") ? url.slice(url.indexOf("?")) : "");
  const [code, example] = ["code", "example"].map((name) => stated[name] ?? query.get(`__${name}`) ?? undefined);
  if (code !== undefined && !/^[2-5]\d\d$/.test(code)) {
    throw new HttpError(400, `The preferred code must be a status from 200 to 599, not "${code}"`);
  }
  return { code: code === undefined ? undefined : Number(code), example };
}
