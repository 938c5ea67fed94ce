import { MutationObserver, QueryClient } from "@tanstack/query-core";
import {
  baseUrl,
  content,
  generateClient,
  integer,
  object,
  operation,
  parameter,
  reply,
  string,
  stubFetch,
} from "../../support/client.js";

const note = object({ text: string });
const parameters = [parameter("path", "id", { ...integer, format: "int64" }), parameter("header", "X-Tenant", string)];
const paths = {
  "/notes/{id}": {
    get: operation("getNote", { parameters, responses: { 200: content(note), 404: content(note) } }),
    put: operation("putNote", { parameters, requestBody: content(note), responses: { 200: content(note) } }),
  },
  "/events": { get: operation("events", { responses: { 200: content(note, "text/event-stream") } }) },
};
const answer = (status, text) => reply(status, JSON.stringify({ text }), "application/json");

let generated;
let query;
let cache;
beforeAll(async () => {
  generated = await generateClient({ paths }, { extras: ["query"], int64: "bigint" });
  query = await generated.entry("query");
});
beforeEach(() => {
  const keep = { gcTime: Infinity, staleTime: Infinity };
  cache = new QueryClient({ defaultOptions: { queries: keep, mutations: keep } });
});

test("safe operations are queries, others are mutations, and streams are neither", () => {
  expect(Object.keys(query).sort()).toEqual(["apiQueryKey", "getNoteQuery", "getNoteQueryKey", "putNoteMutation"]);
  expect(JSON.parse(generated.files.get("package.json"))).toMatchObject({
    peerDependenciesMeta: { "@tanstack/query-core": { optional: true } },
  });
});

test("a query is cached by its arguments, its server and its shared parameters, and its key holds no secret", async () => {
  const fetch = stubFetch(answer(200, "a"));
  const fetchWith = (id, more) => cache.fetchQuery(query.getNoteQuery({ baseUrl, fetch, ...more }, { path: { id } }));
  expect(await fetchWith(1n)).toEqual({ text: "a" });
  await fetchWith(1n, { headers: { authorization: "secret" } });
  expect(fetch.requests).toHaveLength(1);
  await fetchWith(2n);
  await fetchWith(1n, { baseUrl: "http://other.test" });
  await fetchWith(1n, { headers: { "X-Tenant": "b" } });
  expect(fetch.requests).toHaveLength(4);
});

test("a key matches the whole API, one operation, or some arguments", async () => {
  const options = { baseUrl, fetch: stubFetch(answer(200, "a")) };
  for (const id of [1n, 2n]) await cache.fetchQuery(query.getNoteQuery(options, { path: { id } }));
  const keys = [query.apiQueryKey, query.getNoteQueryKey(), query.getNoteQueryKey({ path: { id: 2n } })];
  expect(keys.map((queryKey) => cache.getQueriesData({ queryKey }).length)).toEqual([2, 2, 1]);
});

test("a failure is thrown as an ApiError, and no body is null", async () => {
  const options = { baseUrl, fetch: stubFetch(answer(404, "gone"), reply(204, null)) };
  const error = await cache.fetchQuery(query.getNoteQuery(options, { path: { id: 1n } })).catch((thrown) => thrown);
  expect([generated.isDeclaredFailure(error), error.body]).toEqual([true, { text: "gone" }]);
  expect(await cache.fetchQuery(query.getNoteQuery(options, { path: { id: 2n } }))).toBeNull();
});

test("cancelling a query aborts its request", async () => {
  const fetch = stubFetch(() => new Promise(() => cache.cancelQueries()));
  await cache.prefetchQuery(query.getNoteQuery({ baseUrl, fetch }, { path: { id: 1n } }));
  expect(fetch.requests[0].signal.aborted).toBe(true);
});

test("a mutation takes the call's arguments, and gives the body", async () => {
  const fetch = stubFetch(answer(200, "kept"));
  const observer = new MutationObserver(cache, query.putNoteMutation({ baseUrl, fetch }));
  expect(await observer.mutate({ path: { id: 1n }, body: { text: "new" } })).toEqual({ text: "kept" });
  expect(await fetch.requests[0].json()).toEqual({ text: "new" });
});
