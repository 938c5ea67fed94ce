import { jest } from "@jest/globals";
import { HttpError } from "specwire";
import { asJson, generateFrom, gives, JSON_, object, send, string, takes } from "../../../support/operations.js";
import { serve } from "../../../support/server.js";

const failure = gives({ ...object({ reason: string }), required: ["reason"] }, JSON_);
const createApi = await generateFrom({
  add: {
    route: "POST /things",
    requestBody: takes(string, JSON_),
    responses: { 204: { description: "Added" }, 403: { description: "No" }, 404: failure, 422: failure, 500: failure },
  },
});
function add({ body }) {
  throw body === "bug" ? new Error("secret") : new HttpError(Number(body), "Why", { headers: { "x-kept": "1" } });
}
const ask = async (options, body, line = "POST /things") =>
  send(await serve(createApi({ handlers: { add }, ...options })), line, asJson(body));
const mapError = ({ status, message }) => ({ status: status === 400 ? 422 : status, body: { reason: message } });
const PROBLEM = "application/problem+json";
let logged;
beforeEach(() => {
  logged = [];
  for (const level of ["warn", "error"])
    jest.spyOn(console, level).mockImplementation((...parts) => logged.push(parts.join(" ")));
});
afterEach(() => jest.restoreAllMocks());

test.each([
  ["a thrown error", "404", { status: 404, json: { reason: "Why" }, headers: { "x-kept": "1" } }],
  ["a refusal, under another status", 1, { status: 422, json: { reason: "body must be string" } }],
  ["a bug, without its message", "bug", { status: 500, json: { reason: "Internal Server Error" } }],
  ["no status that is undeclared", "409", { status: 409, type: PROBLEM }],
  ["no status that has no content", "403", { status: 403, type: PROBLEM }],
])("mapError rewords %s", async (_, body, expected) => {
  expect(await ask({ mapError }, body)).toMatchObject(expected);
});

test("an error that mapError leaves, and a request with no operation, get a problem", async () => {
  expect((await ask({ mapError: () => undefined }, "404")).type).toBe(PROBLEM);
  expect((await ask({ mapError }, "404", "POST /other")).type).toBe(PROBLEM);
});

test("onError's reply comes first, and an HttpError that it throws is mapped", async () => {
  expect((await ask({ mapError, onError: () => ({ status: 418 }) }, "404")).status).toBe(418);
  const onError = () => Promise.reject(new HttpError(404, "Translated"));
  expect((await ask({ mapError, onError }, "bug")).json).toEqual({ reason: "Translated" });
});

test("a mapped body that breaks the document is logged and never sent", async () => {
  const wrong = () => ({ body: { cause: "misnamed" } });
  expect(await ask({ mapError: wrong }, "404")).toMatchObject({ status: 404, type: PROBLEM });
  expect(logged).toEqual([expect.stringContaining("/reason is required")]);
  expect((await ask({ mapError: wrong, validateResponses: true }, "404")).status).toBe(500);
});

test("onError's reply is held to a status that is declared", async () => {
  const onError = ({ status }) => ({ status, body: { cause: "misnamed" } });
  expect((await ask({ onError, validateResponses: true }, "404")).status).toBe(500);
  expect((await ask({ onError, validateResponses: true }, "409")).json).toEqual({ cause: "misnamed" });
});

test("without validateResponses such a reply is sent, with one warning", async () => {
  const url = await serve(
    createApi({ handlers: { add }, onError: () => ({ status: 404, body: { cause: "misnamed" } }) }),
  );
  for (const _ of [1, 2])
    expect(await send(url, "POST /things", asJson("404"))).toMatchObject({ status: 404, text: "{}" });
  expect(logged).toEqual([expect.stringContaining("/reason is required")]);
});

test.each([
  [424, "Failed Dependency"],
  [507, "Insufficient Storage"],
  [499, "Client Error"],
])("the title of a %i is %s", async (status, title) => {
  expect((await ask({}, `${status}`)).json.title).toBe(title);
});
