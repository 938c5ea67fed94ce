import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { generate } from "specwire/gen";
import { pointCodec } from "../../examples/codecs/point-codec.js";
import { points } from "../../examples/codecs/points.js";
import { hex, send } from "../support/operations.js";
import { scratchFolder, serve } from "../support/server.js";

const [BINARY, PHP] = ["application/binary", "application/vnd.php.serialized"];
const url = await serve(points);
const mirror = (type, body, accept = type) =>
  send(url, "POST /mirror", { headers: { "content-type": type, accept }, body });

test("a point is two big-endian integers", async () => {
  expect((await mirror(BINARY, hex("00000001 fffffffe"))).bytes).toEqual(hex("fffffffe 00000001"));
  expect((await mirror(BINARY, hex("00"))).status).toBe(400);
});

test("the client takes the same codec", async () => {
  const client = join(scratchFolder(), "client");
  await generate({ document: "examples/codecs/openapi.yaml", client });
  const { createClient } = await import(join(client, "index.js"));
  const options = { baseUrl: url, codecs: { [BINARY]: pointCodec }, contentType: BINARY, accept: BINARY };
  expect(await createClient(options).mirrorPoint({ body: { x: 1, y: -2 } })).toMatchObject({
    mediaType: BINARY,
    body: { x: -2, y: 1 },
  });
});

test("PHP's format is read, validated and written", async () => {
  expect((await mirror(PHP, 'a:2:{s:1:"x";i:1;s:1:"y";i:2;}')).text).toBe('a:2:{s:1:"x";i:2;s:1:"y";i:1;}');
  expect((await mirror(PHP, 'a:1:{s:1:"x";i:1;}')).json.errors).toMatchObject([{ pointer: "/y" }]);
});

test("a template replaces the built-in page", async () => {
  expect(await mirror("application/json", '{"x":1,"y":2}', "text/html")).toMatchObject({
    type: "text/html; charset=utf-8",
    text: expect.stringContaining("<p>x is 2 and y is 1</p>"),
  });
});

test("one URL gives a picture or its description", async () => {
  const { type, bytes } = await send(url, "GET /pixel", { headers: { accept: "image/*" } });
  expect([type, inflateSync(bytes.subarray(41, 53))]).toEqual(["image/png", hex("00 ff0000")]);
  expect((await send(url, "GET /pixel", { headers: { accept: "application/json" } })).json).toEqual({
    width: 1,
    height: 1,
  });
});
