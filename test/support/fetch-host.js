import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";

/** The least that a Fetch host does: it streams both ways, and aborts the request when the caller leaves. */
export function fetchHost(handle, ...context) {
  return async (incoming, outgoing) => {
    const leaving = new AbortController();
    outgoing.on("close", () => outgoing.writableEnded || leaving.abort());
    const { method, headers } = incoming;
    const hasBody = !/^(GET|HEAD)$/.test(method) && (headers["transfer-encoding"] || headers["content-length"] > 0);
    const body = hasBody ? incoming.iterator({ destroyOnReturn: false }) : null;
    const url = incoming.url.startsWith("/") ? `http://127.0.0.1${incoming.url}` : incoming.url;
    try {
      const response = await handle(
        new Request(url, { method, headers, body, duplex: "half", signal: leaving.signal }),
        ...context,
      );
      // An empty write sends the headers as Latin-1, where `flushHeaders` would send UTF-8.
      outgoing.writeHead(response.status, [...response.headers].flat()).write(Buffer.alloc(0));
      await pipeline(response.body ? Readable.fromWeb(response.body) : [], outgoing);
    } catch {
      outgoing.destroy();
    }
  };
}

/** What `toFetch` knows `Bun.serve` by. `.ci/checks/hosts` runs Bun itself. */
export const BUN_SERVER = { requestIP: () => null };
