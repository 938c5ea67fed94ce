import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import { setTimeout as pause } from "node:timers/promises";

/**
 * Opens a request with its target exactly as written, which `fetch` would tidy. A `base` with the scheme `h2c` speaks
 * HTTP/2. Gives the stream to write to, a promise of `{ status, headers, body }`, and the function that hangs up.
 */
export function open(base, { method, path, headers, hasBody }) {
  if (base.startsWith("h2c:")) {
    const session = http2.connect(base.replace("h2c", "http")).on("error", () => {});
    const { connection: _, ...others } = headers ?? {};
    const request = session.request({ ":method": method, ":path": path, ...others }, { endStream: !hasBody });
    const response = once(request, "response").then(([all]) => ({
      status: all[":status"],
      headers: all,
      body: request,
    }));
    return { request, response, close: () => session.destroy() };
  }
  const request = http.request(base, { method, path, agent: false, headers });
  const response = once(request, "response").then(([body]) => ({
    status: body.statusCode,
    headers: body.headers,
    body,
  }));
  return { request: request.on("error", () => {}), response, close: () => request.destroy() };
}

/** One whole request and response. With `chunked`, the body has no Content-Length and is sent byte by byte. */
export async function exchange(base, { method, path, headers, body, chunked }) {
  const length = body === undefined || chunked ? {} : { "content-length": Buffer.byteLength(body) };
  const { request, response, close } = open(base, {
    method,
    path,
    headers: { ...length, ...headers },
    hasBody: body !== undefined,
  });
  const write = async () => {
    if (chunked) for (const byte of Buffer.from(body)) await pause(1, request.write(Buffer.of(byte)));
    request.end(chunked ? undefined : body);
  };
  try {
    const [answer] = await Promise.all([response, write()]);
    return { status: answer.status, headers: answer.headers, bytes: Buffer.concat(await answer.body.toArray()) };
  } finally {
    close();
  }
}
