// A new user's first test, for the API that `specwire init` writes. first-project.sh runs it with ts-jest.
import { expect, test } from "@jest/globals";
import { HttpError, local, ok } from "specwire";
import { toFetch } from "specwire/fetch";
import { createClient } from "../client";
import { createApi, type Handlers } from "./api";
import { handlers } from "./handlers";

function list(listNotes: Handlers["listNotes"], accept = "application/json"): Promise<Response> {
  const api = createApi({ handlers: { ...handlers, listNotes }, validateResponses: true });
  return toFetch(api)(new Request("http://test/notes", { headers: { accept } }));
}

test("a reply is validated, and sent as CBOR", async () => {
  const response = await list(handlers.listNotes, "application/cbor");
  expect([response.status, response.headers.get("content-type")]).toEqual([200, "application/cbor"]);
});

test("an HttpError from a local is the answer", async () => {
  const closed = local((): never => {
    throw new HttpError(503);
  });
  expect((await list(({ get }) => ok(get(closed)))).status).toBe(503);
});

test("the client calls the server in this process", async () => {
  const client = createClient({ baseUrl: "http://test", fetch: toFetch(createApi({ handlers })) });
  expect(await client.createNote({ body: { text: "Test" } })).toMatchObject({ status: 201, body: { text: "Test" } });
});
