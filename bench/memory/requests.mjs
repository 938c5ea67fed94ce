import http from "node:http";
import { Readable } from "node:stream";
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chunksOf } from "./api.mjs";

const BINARY = { "content-type": "application/octet-stream" };
const FORM = { "content-type": "multipart/form-data; boundary=cut" };
const JSON_TYPE = { "content-type": "application/json" };

function* formOf(size) {
  yield '--cut\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n';
  yield* chunksOf(size);
  yield "\r\n--cut--\r\n";
}

/** Gives the status and the size of the answer. With `leaveAfter`, it never ends its body and leaves after so many ms. */
function send(port, line, { headers, body = [], leaveAfter, slowly } = {}) {
  const [method, path] = line.split(" ");
  return new Promise((resolve) => {
    const request = http.request({ host: "127.0.0.1", port, method, path, headers, agent: false }, async (response) => {
      let size = 0;
      try {
        for await (const chunk of response) {
          if (slowly && (size + chunk.length) >> 20 > size >> 20) await pause(10);
          size += chunk.length;
        }
        resolve({ status: response.statusCode, size });
      } catch {
        resolve({});
      }
    });
    request.on("error", () => resolve({}));
    Readable.from(body, { objectMode: false }).pipe(request, { end: leaveAfter === undefined || method === "GET" });
    if (leaveAfter !== undefined) setTimeout(() => request.destroy(), leaveAfter);
  });
}

export const transfers = {
  "binary upload": (port, size) => send(port, "PUT /binary", { headers: BINARY, body: chunksOf(size) }),
  "multipart upload": (port, size) => send(port, "POST /form", { headers: FORM, body: formOf(size) }),
  "download to a slow reader": (port, size) => send(port, `GET /binary?size=${size}`, { slowly: true }),
};

const bomb = gzipSync(Buffer.alloc(8 * 2 ** 20, " "));
const record = (port, text, headers) =>
  send(port, "POST /record", { headers: { ...JSON_TYPE, ...headers }, body: [text] });

/** Good, bad and abandoned requests. `n` makes the text of each one new, to fill every cache. */
export const mix = [
  (port, n) => record(port, `{"id":${n}}`, { accept: `application/cbor, text/x-${n}` }),
  (port, n) => record(port, `id: ${n}`, { "content-type": `application/yaml; n=${n}`, accept: "application/xml" }),
  (port) => record(port, '{"id":-1}'),
  (port) => record(port, '{"id":"'),
  (port) => record(port, bomb, { "content-encoding": "gzip" }),
  (port, n) => send(port, `GET /nowhere/${n}`),
  (port) => transfers["multipart upload"](port, 2 * 2 ** 20),
  (port) => send(port, "POST /form", { headers: FORM, body: [...formOf(2 * 2 ** 20)].slice(0, -1), leaveAfter: 40 }),
  (port) => send(port, "PUT /binary", { headers: BINARY, body: chunksOf(100_000), leaveAfter: 10 }),
  (port) =>
    send(port, "POST /record", {
      headers: { ...JSON_TYPE, "content-encoding": "gzip" },
      body: [bomb.subarray(0, 100)],
      leaveAfter: 10,
    }),
  (port) => send(port, "GET /binary?size=1000000000", { slowly: true, leaveAfter: 20 }),
  (port) => send(port, "GET /events", { leaveAfter: 20 }),
  (port) => send(port, "GET /slow", { leaveAfter: 10 }),
];
