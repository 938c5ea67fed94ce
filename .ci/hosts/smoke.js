// The same requests to the same generated server on each runtime. Takes the folder that holds the built app.
import assert from "node:assert/strict";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { after, before, describe, test } from "node:test";
import { gzipSync } from "node:zlib";
import * as cbor from "cborg";
import { startHost } from "./start.js";

const UPLOAD_PERMISSIONS = ["--allow-env=TMPDIR,TMP,TEMP", `--allow-read=${tmpdir()}`, `--allow-write=${tmpdir()}`];

const HOSTS = {
  bun: ["--no-install", "bun.ts"],
  deno: ["run", "--no-lock", "--allow-net=127.0.0.1", ...UPLOAD_PERMISSIONS, "deno.ts"],
  workerd: ["serve", "workerd.capnp", "--control-fd=1"],
  next: ["start", "--hostname", "127.0.0.1", "--port", "0"],
};

const ITEM = { name: "Über 📚", cover: "AQID" };
const JSON_TYPE = "application/json";
const authorization = `Basic ${Buffer.from("ada:pässword").toString("base64")}`;

for (const [name, args] of Object.entries(HOSTS))
  describe(name, () => {
    let host;
    before(async () => {
      host = await startHost(name, args, process.argv[2]);
    });
    after(() => host?.stop());

    const send = (path, init) =>
      fetch(`http://127.0.0.1:${host.port}/api${path}`, { signal: AbortSignal.timeout(20_000), ...init });
    const put = (body, headers) =>
      send("/items/7", { method: "PUT", body, headers: { authorization, "content-type": JSON_TYPE, ...headers } });

    test("JSON", async () => {
      assert.deepEqual(await (await put(JSON.stringify(ITEM))).json(), { id: 7, ...ITEM });
    });

    test("CBOR, as another implementation writes and reads it", async () => {
      const item = { ...ITEM, cover: Uint8Array.of(1, 2, 3) };
      const response = await put(cbor.encode(item), { "content-type": "application/cbor", accept: "application/cbor" });
      assert.deepEqual(cbor.decode(new Uint8Array(await response.arrayBuffer())), { id: 7, ...item });
    });

    test("long and awkward text, which the host encodes", async () => {
      const name = `"Über" 川\n📚 ${"river ".repeat(20)}`;
      for (const text of [name, name.repeat(500), `${name}\ud800`, "é".repeat(30)]) {
        const body = JSON.stringify({ ...ITEM, name: text });
        assert.equal((await (await put(body)).json()).name, text);
        const written = await (await put(body, { accept: "application/cbor" })).arrayBuffer();
        assert.equal(cbor.decode(new Uint8Array(written)).name, text.toWellFormed());
      }
    });

    test("large replies at the same time, each with its own bytes", async () => {
      const echo = async (name) => {
        const response = await put(JSON.stringify({ ...ITEM, name }), { accept: "application/cbor" });
        assert.ok(cbor.decode(new Uint8Array(await response.arrayBuffer())).name === name);
      };
      await Promise.all([..."abcdefgh"].map((letter) => echo(letter.repeat(300_000))));
    });

    for (const type of ["application/yaml", "application/xml", "application/msgpack"])
      test(`${type}, out and back in`, async () => {
        const written = await put(JSON.stringify(ITEM), { accept: type });
        assert.equal(written.headers.get("content-type").split(";")[0], type);
        const read = await put(await written.arrayBuffer(), { "content-type": type });
        assert.deepEqual(await read.json(), { id: 7, ...ITEM });
      });

    test("a gzipped body, counted after decompression", async () => {
      const gzipped = (item) => put(gzipSync(JSON.stringify(item)), { "content-encoding": "gzip" });
      assert.deepEqual(await (await gzipped(ITEM)).json(), { id: 7, ...ITEM });
      assert.equal((await gzipped({ ...ITEM, name: "a".repeat(5 * 2 ** 20) })).status, 413);
    });

    if (name === "bun")
      test("a body cannot be longer than its Content-Length by being chunked too", async () => {
        const head = "PUT /api/items/7 HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\nTransfer-Encoding: chunked";
        const [answer] = await once(connect(host.port, "127.0.0.1").end(`${head}\r\n\r\n2\r\n{}\r\n0\r\n\r\n`), "data");
        assert.match(`${answer}`, /^HTTP\/1.1 400/);
      });

    if (name === "workerd")
      test("a handler is given the Worker's env", async () => {
        assert.equal(await (await send("/greeting")).json(), "Hello");
      });

    test("refusals", async () => {
      const invalid = await put(JSON.stringify({ ...ITEM, name: "" }));
      assert.equal((await invalid.json()).errors[0].pointer, "/name");
      assert.equal((await put("{}", { authorization: "Basic YTpi" })).status, 401);
      assert.equal((await put("{}", { accept: "image/png" })).status, 406);
      assert.equal((await send("/nowhere")).status, 404);
    });

    for (const size of [100, 20 * 2 ** 20])
      test(`an upload of ${size} bytes`, async () => {
        const bytes = randomBytes(size);
        const body = new FormData();
        body.set("copies", "2");
        body.set("file", new File([bytes], "scan.bin"));
        const digest = [...createHash("sha256").update(bytes).digest()];
        assert.deepEqual(await (await send("/uploads", { method: "POST", body })).json(), {
          copies: 2,
          name: "scan.bin",
          digest,
        });
      });

    test("bytes streamed in and out", async () => {
      const body = randomBytes(100_000);
      const response = await send("/echo", {
        method: "POST",
        body,
        headers: { "content-type": "application/octet-stream" },
      });
      assert.ok(body.equals(Buffer.from(await response.arrayBuffer())));
    });

    test("events arrive while their stream is open", async () => {
      let text = "";
      for await (const chunk of (await send("/ticks")).body.pipeThrough(new TextDecoderStream())) {
        text += chunk;
        if (text.endsWith('{"tick":2}\n\n')) break;
      }
      assert.deepEqual(text.match(/(?<=^data: ?)\{.*/gm), ['{"tick":1}', '{"tick":2}']);
      assert.equal((await put(JSON.stringify(ITEM))).status, 200);
    });
  });
