import express from "express";
import { local, ok, pass } from "specwire";
import { toExpress } from "specwire/express";
import { eventually, generateFrom, gives, JSON_, send, string } from "../../../support/operations.js";
import { listen, serve } from "../../../support/server.js";

const createApi = await generateFrom({ read: { route: "GET /file", responses: { 200: gives(string, JSON_) } } });
const before = (last, options) => listen(express().use(toExpress(createApi(options)), last));
const next = (_, response) => response.end("next");
const handlers = { read: ({ header }) => (header("x-mine") ? ok("mine") : pass()) };

test("a handler that passes leaves the request to what follows, through middleware that copies its reply", async () => {
  const finished = [];
  const url = await before(next, {
    handlers,
    validateResponses: true,
    middleware: [async (_, next) => ({ ...(await next()), headers: { "x-api": "1" } })],
    onFinish: ({ status }) => finished.push(status),
  });
  const passed = await send(url, "GET /file");
  expect([passed.status, passed.text, passed.headers["x-api"]]).toEqual([200, "next", undefined]);
  expect((await send(url, "GET /file", { headers: { "x-mine": "1" } })).json).toBe("mine");
  await eventually(() => expect(finished).toEqual([200]));
});

test("with nothing to follow, it is a 404", async () => {
  expect((await send(await serve(createApi({ handlers })), "GET /file")).json).toEqual({
    title: "Not Found",
    status: 404,
  });
});

test("locals are disposed when the request is passed, and not when the other response ends", async () => {
  const states = [];
  const lock = local(
    () => states.push("held"),
    () => states.push("released"),
  );
  const url = await before((_, response) => response.end(states.at(-1)), {
    handlers: { read: ({ get }) => get(lock) && pass() },
  });
  expect((await send(url, "GET /file")).text).toBe("released");
});

test("onError can pass a method that the document does not have", async () => {
  const url = await before(next, { onError: ({ status }) => (status === 405 ? pass() : undefined) });
  expect((await send(url, "PUT /file")).text).toBe("next");
});
