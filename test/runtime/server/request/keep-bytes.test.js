import { gzipSync } from "node:zlib";
import express from "express";
import { ok } from "specwire";
import { toExpress } from "specwire/express";
import { generateFrom, gives, integer, JSON_, object, send, takes } from "../../../support/operations.js";
import { HOSTS, listen, serve } from "../../../support/server.js";

const [FORM, MULTIPART] = ["application/x-www-form-urlencoded", "multipart/form-data"];
const createApi = await generateFrom({
  hook: {
    route: "POST /hook",
    requestBody: takes(object({ n: integer }), JSON_, FORM, MULTIPART),
    responses: { 200: gives({}, JSON_) },
  },
});
const hook = ({ body, bytes }) => ok({ body, bytes });
const apiWith = (options) => createApi({ handlers: { hook }, operations: { hook: { keepBytes: true } }, ...options });
const post = (url, body, headers) => send(url, "POST /hook", { body, headers: { "content-type": JSON_, ...headers } });
const TEXT = '\ufeff{ "n": 1.0 }';
const kept = (sent) => ({ body: { n: 1 }, bytes: Buffer.from(sent).toString("base64") });

describe.each(HOSTS)("on %s", (host) => {
  test.each([
    ["JSON", TEXT, {}],
    ["compressed JSON", gzipSync(TEXT), { "content-encoding": "gzip" }],
    ["a form", "n=%31", { "content-type": FORM }],
    [
      "multipart",
      '--b\r\nContent-Disposition: form-data; name="n"\r\n\r\n1\r\n--b--\r\n',
      { "content-type": `${MULTIPART}; boundary=b` },
    ],
  ])("%s is decoded, and kept as it was sent", async (_, sent, headers) => {
    expect((await post(await serve(apiWith(), host), sent, headers)).json).toEqual(kept(sent));
  });
});

test("it is off unless set, and is bounded by limits.body", async () => {
  expect((await post(await serve(apiWith({ operations: {} })), TEXT)).json).toEqual({ body: { n: 1 } });
  expect((await post(await serve(apiWith({ limits: { body: 5 } })), TEXT)).status).toBe(413);
});

test("behind a parser, the bytes are those that it kept, or the request fails with the remedy", async () => {
  const verify = (request, _, rawBody) => Object.assign(request, { rawBody });
  const errors = [];
  const behind = (parser) =>
    listen(express().use(parser, toExpress(apiWith({ onError: (error) => void errors.push(error.message) }))));
  expect((await post(await behind(express.json({ verify })), TEXT)).json).toEqual(kept(TEXT));
  expect((await post(await behind(express.json()), TEXT)).status).toBe(500);
  expect(errors).toEqual([expect.stringContaining("rawBody")]);
});
