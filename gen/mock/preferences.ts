import { HttpError } from "../../runtime/http-error.js";
import type { RequestContext } from "../../runtime/types.js";

/** What the caller asked the mock for. */
export interface Preferences {
  code?: number;
  example?: string;
}

const PREFERENCE = /(?:^|[,;\s])(code|example)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^,;]*?)(?=\s+\w+=|[,;]|$))/gi;

/** Reads `Prefer: code=404, example=NAME`, or `?__code=404&__example=NAME` from a caller that cannot set headers. */
export function preferencesOf({ header, url }: RequestContext): Preferences {
  const stated = new Map<string, string>();
  for (const [, name = "", quoted, bare = ""] of (header("prefer") ?? "").matchAll(PREFERENCE)) {
    if (!stated.has(name.toLowerCase())) stated.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, "$1") ?? bare.trim());
  }
  const query = new URLSearchParams(url.includes("?") ? url.slice(url.indexOf("?")) : "");
  const [code, example] = ["code", "example"].map((name) => stated.get(name) ?? query.get(`__${name}`) ?? undefined);
  if (code !== undefined && !/^[2-5]\d\d$/.test(code)) {
    throw new HttpError(400, `The preferred code must be a status from 200 to 599, not "${code}"`);
  }
  return { code: code === undefined ? undefined : Number(code), example };
}
