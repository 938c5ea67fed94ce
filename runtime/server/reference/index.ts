// The entry point `specwire/reference`. Nothing else in the runtime imports it.

import type { Reference } from "../call/api-types.js";
import type { Exchange } from "../call/exchange.js";
import { referenceFiles, type Served } from "./files.js";
import { CONTENT_SECURITY_POLICY } from "./page.js";

export interface ReferenceOptions {
  /** Where the page is, below the mount point and `basePath`. The default is `/docs`. */
  path?: string | undefined;
}

/**
 * A page on which people read the API and try it, for the `reference` option of `createApi`. It is open to anyone.
 * `document` is JSON text, as `specwire generate --reference` writes it to `document.ts`.
 */
export function referencePage(document: string, { path = "/docs" }: ReferenceOptions = {}): Reference {
  if (typeof document !== "string")
    throw new TypeError(
      "referencePage needs the `document` that `specwire generate --reference` writes to document.ts",
    );
  if (!/^(\/(?!\.\.?(\/|$))[\w.~-]+)+$/.test(path))
    throw new TypeError(`The reference page needs a path such as "/docs", not ${JSON.stringify(path)}`);
  const files = referenceFiles(document, path);
  const answer: Reference = (exchange, asked) => {
    const file = exchange.method === "GET" || exchange.method === "HEAD" ? files.get(asked) : undefined;
    file?.().then(
      (served) => send(exchange, served),
      (error: unknown) => fail(exchange, error),
    );
    return file !== undefined;
  };
  answer.hasPath = (asked) => files.has(asked);
  return answer;
}

function send(exchange: Exchange, { mediaType, bytes, etag }: Served): void {
  const caching = { etag, "cache-control": "no-cache" };
  if (exchange.header("if-none-match")?.includes(etag)) {
    exchange.send(304, caching);
    return;
  }
  const headers = {
    ...caching,
    "content-type": mediaType,
    "content-length": String(bytes.length),
    "content-security-policy": CONTENT_SECURITY_POLICY,
    "x-content-type-options": "nosniff",
  };
  exchange.send(200, headers, exchange.method === "HEAD" ? undefined : bytes);
}

function fail(exchange: Exchange, error: unknown): void {
  console.error("specwire: a file of the reference page could not be loaded.", error);
  exchange.send(500, { "content-length": "0" });
}
