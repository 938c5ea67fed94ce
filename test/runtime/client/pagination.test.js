import { InfiniteQueryObserver, QueryClient } from "@tanstack/query-core";
import {
  array,
  baseUrl,
  content,
  generateClient,
  integer,
  object,
  operation,
  parameter,
  string,
} from "../../support/client.js";

const page = object({ data: array(integer), meta: object({ next: string }) });
const paged = (name, pagination, parameters = [], response = content(page)) => ({
  get: operation(name, { parameters, "x-pagination": pagination, responses: { 200: response } }),
});
const inQuery = (name, schema = integer) => [parameter("query", name, schema), parameter("query", "kind", string)];
const cursor = { items: "/data", cursor: { parameter: "after", next: "/meta/next" } };
const link = { headers: { Link: { schema: string } } };
const document = {
  components: { securitySchemes: { key: { type: "apiKey", in: "query", name: "key" } } },
  security: [{ key: [] }],
  paths: {
    "/cursor": paged("byCursor", cursor, inQuery("after", string)),
    "/offset": paged("byOffset", { items: "/data", offset: { parameter: "skip" } }, inQuery("skip")),
    "/page": paged(
      "byPage",
      { items: "/data", page: { parameter: "page" } },
      inQuery("page", { ...integer, default: 0 }),
    ),
    "/url": paged("byUrl", { items: "/data", nextUrl: "/meta/next" }, [parameter("header", "X-Tenant", string)]),
    "/link": paged("byLink", undefined, [], { ...content(array(integer)), ...link }),
    "/wrapped": paged("wrapped", undefined, [], { ...content(page), ...link }),
    "/search": {
      post: { ...paged("search", cursor).get, requestBody: content(object({ word: string, after: string })) },
    },
    "/plain": paged("plain"),
  },
};

let generated;
beforeAll(async () => (generated = await generateClient(document, { extras: ["query"] })));

/** Options whose `fetch` gives these pages in turn: bodies, or whole responses. */
function serving(...pages) {
  const requests = [];
  const fetch = (request) => {
    const next = pages[requests.push(request) - 1];
    return next instanceof Response ? next : Response.json(next);
  };
  return { options: { baseUrl, fetch }, requests, targets: () => requests.map(({ url }) => url.replace(baseUrl, "")) };
}
const withNext = (data, next) => ({ data, meta: { next } });
const linking = (body, Link) => Response.json(body, { headers: { Link } });
async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

describe.each([
  [
    "byCursor",
    { query: { kind: "a" } },
    () => [withNext([1, 2], "x y"), withNext([], "z"), withNext([3], null)],
    ["/cursor?kind=a", "/cursor?after=x%20y&kind=a", "/cursor?after=z&kind=a"],
  ],
  ["byCursor", {}, () => [withNext([1, 2], "x"), withNext([3], "x")], ["/cursor", "/cursor?after=x"]],
  [
    "byOffset",
    { query: { skip: 5 } },
    () => [{ data: [1, 2] }, { data: [3] }, { data: [] }],
    ["/offset?skip=5", "/offset?skip=7", "/offset?skip=8"],
  ],
  ["byPage", {}, () => [{ data: [1, 2] }, { data: [3] }, {}], ["/page", "/page?page=1", "/page?page=2"]],
  [
    "byUrl",
    {},
    () => [withNext([1], "?p=2"), withNext([2], `${baseUrl}/v2/url?p=3`), withNext([3], "")],
    ["/url", "/url?p=2", "/v2/url?p=3"],
  ],
  [
    "byLink",
    {},
    () => [
      linking([1, 2], '</a>; rel="prev"; title="next, <b>", </link?ids=1,2>; rel="last NEXT"'),
      linking([3], "</a>; rel=prev"),
    ],
    ["/link", "/link?ids=1,2"],
  ],
  ["wrapped", {}, () => [linking({ data: [1, 2] }, "<?p=2>; rel=next"), { data: [3] }], ["/wrapped", "/wrapped?p=2"]],
])("%s with %j", (name, args, pages, expected) => {
  test("gives the items of every page", async () => {
    const { options, targets } = serving(...pages());
    expect(await all(generated.createClient(options)[name].items(args))).toEqual([1, 2, 3]);
    expect(targets()).toEqual(expected);
  });

  test("is an infinite query", async () => {
    const { options, targets } = serving(...pages());
    const query = (await generated.entry("query"))[`${name}InfiniteQuery`](options, args);
    const observer = new InfiniteQueryObserver(
      new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } }),
      query,
    );
    while ((await observer.fetchNextPage({ throwOnError: true })).hasNextPage);
    expect(targets()).toEqual(expected);
  });
});

test("pages are fetched as they are asked for, also through /operations", async () => {
  const { options, requests } = serving(withNext([1], "a"), withNext([2], "b"));
  const pages = (await generated.entry("operations")).byCursorPages(options);
  expect((await pages.next()).value).toEqual(withNext([1], "a"));
  expect(requests).toHaveLength(1);
});

test("a cursor may be a property of the request's body", async () => {
  const { options, requests } = serving(withNext([1], "a"), { data: [2] });
  await all(generated.createClient(options).search.items({ body: { word: "tea" } }));
  expect(await requests[1].json()).toEqual({ word: "tea", after: "a" });
});

test("a next URL gets the call's headers, and its API key once", async () => {
  const { options, requests, targets } = serving(withNext([1], "?key=k&p=2"), { data: [] });
  await all(generated.createClient({ ...options, auth: { key: "k" } }).byUrl.items({ headers: { "x-tenant": "t" } }));
  expect([targets()[1], requests[1].headers.get("x-tenant")]).toEqual(["/url?p=2&key=k", "t"]);
});

test.each([
  ["a failure", "byCursor", [withNext([1], "a"), new Response(null, { status: 500 })], "The server answered 500"],
  ["a circle", "byCursor", ["a", "b", "a"].map((next) => withNext([], next)), "round in a circle"],
  [
    "another origin",
    "byUrl",
    [withNext([1], "//other.test/url")],
    "http://other.test, which must not get its credentials",
  ],
  ["a page with no list", "byOffset", [{ data: 7 }], 'no list of items at "/data"'],
])("%s throws, and never looks like the end", async (_what, name, pages, message) => {
  await expect(all(generated.createClient(serving(...pages).options)[name].items())).rejects.toThrow(message);
});

test("only a paged operation has the iterators", () => {
  expect(Object.keys(generated.createClient().plain)).toEqual(["url"]);
});

test("an extension that does not fit its operation gets a warning", async () => {
  const { warnings, createClient } = await generateClient({
    paths: {
      "/a": paged("a", cursor),
      "/b": paged("b", { items: "/rows", nextUrl: "/meta/next" }),
      "/c": paged("c", { items: "/data", nextUrl: "/next" }),
    },
  });
  expect(warnings.map(({ message }) => message.split(": ")[1])).toEqual([
    'it has no parameter "after"',
    'its reply has no list at "/rows"',
    'its reply has nothing at "/next"',
  ]);
  expect(createClient().a.items).toBeUndefined();
});
