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
  stubFetch,
} from "../../support/client.js";

const VALUES = ["", "blue", ["blue", "black", "brown"], { R: 100, G: 200, B: 150 }];

// https://spec.openapis.org/oas/v3.2.0#style-examples, for the empty string, a string, a list and an object.
// biome-ignore format: a table
const STYLES = [
  ["path", "matrix", false, ";color", ";color=blue", ";color=blue,black,brown", ";color=R,100,G,200,B,150"],
  ["path", "matrix", true, ";color", ";color=blue", ";color=blue;color=black;color=brown", ";R=100;G=200;B=150"],
  ["path", "label", false, ".", ".blue", ".blue,black,brown", ".R,100,G,200,B,150"],
  ["path", "label", true, ".", ".blue", ".blue.black.brown", ".R=100.G=200.B=150"],
  ["path", "simple", false, null, "blue", "blue,black,brown", "R,100,G,200,B,150"],
  ["path", "simple", true, null, "blue", "blue,black,brown", "R=100,G=200,B=150"],
  ["header", "simple", false, "", "blue", "blue,black,brown", "R,100,G,200,B,150"],
  ["header", "simple", true, "", "blue", "blue,black,brown", "R=100,G=200,B=150"],
  ["query", "form", false, "color=", "color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"],
  ["query", "form", true, "color=", "color=blue", "color=blue&color=black&color=brown", "R=100&G=200&B=150"],
  ["query", "spaceDelimited", false, null, null, "color=blue%20black%20brown", "color=R%20100%20G%20200%20B%20150"],
  ["query", "pipeDelimited", false, null, null, "color=blue%7Cblack%7Cbrown", "color=R%7C100%7CG%7C200%7CB%7C150"],
  ["query", "deepObject", true, null, null, null, "color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150"],
  ["cookie", "cookie", false, "color=", "color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"],
  ["cookie", "cookie", true, "color=", "color=blue", "color=blue; color=black; color=brown", "R=100; G=200; B=150"],
];

const get = (name, ...parameters) => ({ get: operation(name, { parameters }) });
const bytes = { type: "string", format: "byte" };
const paths = {
  ...Object.fromEntries(
    STYLES.map(([place, style, explode], index) => [
      `/${index}/x${place === "path" ? "{color}" : ""}`,
      get(`${place}_${style}_${explode}`, parameter(place, "color", {}, { style, explode })),
    ]),
  ),
  "/files/{name}/meta": get("segment", parameter("path", "name", string)),
  "/tree/{rest}": get("wildcard", parameter("path", "rest", string, { "x-wildcard": true })),
  "/items?action=copy&raw": get("fixed", parameter("query", "n", integer)),
  "/reserved": get("reserved", parameter("query", "to", string, { allowReserved: true })),
  "/documents": get(
    "documents",
    { in: "query", name: "at", ...content(object({ x: integer })) },
    { in: "header", name: "X-Key", ...content(object({ key: bytes })) },
    parameter("query", "keys", array(bytes)),
  ),
  "/formats": get(
    "formats",
    { in: "query", name: "xml", ...content({ ...object({ x: integer }), xml: { name: "at" } }, "application/xml") },
    { in: "query", name: "csv", ...content(array(object({ x: integer })), "text/csv") },
    { in: "query", name: "text", ...content(bytes, "text/plain") },
  ),
  "/form": get("wholeForm", {
    in: "querystring",
    name: "search",
    ...content(object({ q: string, ids: array(integer) }), "application/x-www-form-urlencoded"),
  }),
  "/json": get("wholeJson", { in: "querystring", name: "search", ...content(object({ q: string })) }),
  "/cookies": get("cookies", parameter("cookie", "a", string), parameter("cookie", "b", string, { style: "cookie" })),
  "/inherited": get(
    "inherited",
    ...["constructor", "__proto__", "toString"].map((name) => parameter("query", name, string)),
  ),
  "/methods": { query: operation("search"), additionalOperations: { Purge: operation("purge") } },
};

let createClient;
beforeAll(async () => ({ createClient } = await generateClient({ paths })));

async function sent(name, args, options) {
  const fetch = stubFetch();
  await createClient({ baseUrl, fetch })[name](args, options);
  return fetch.requests[0];
}
const target = async (name, args) => (await sent(name, args)).url.slice(baseUrl.length);

test.each(STYLES)(
  "%s, %s, explode %s is as the specification's table has it",
  async (place, style, explode, ...texts) => {
    const group = { header: "headers", cookie: "cookies" }[place] ?? place;
    for (const [index, text] of texts.entries()) {
      if (text === null) continue;
      const { url, headers } = await sent(`${place}_${style}_${explode}`, { [group]: { color: VALUES[index] } });
      const wire = {
        path: url.split("/x")[1],
        query: url.split("?")[1],
        header: headers.get("color"),
        cookie: headers.get("cookie"),
      };
      expect(wire[place]).toBe(text);
    }
  },
);

describe("a path value", () => {
  test.each([
    ["a/b", "a%2Fb"],
    ["../a", "..%2Fa"],
    ["a?b#c", "a%3Fb%23c"],
    ["%2e%2e", "%252e%252e"],
    ["a\\b", "a%5Cb"],
    ["$& {name}", "%24%26%20%7Bname%7D"],
    ["...", "..."],
  ])("%s stays one segment", async (name, text) => {
    expect(await target("segment", { path: { name } })).toBe(`/files/${text}/meta`);
  });

  test.each([".", "..", "", undefined])("%j is refused, since it would reach another resource", async (name) => {
    await expect(sent("segment", { path: { name } })).rejects.toThrow(/^Cannot call segment: .*path/);
  });

  test("keeps its slashes under x-wildcard, but cannot climb out", async () => {
    expect(await target("wildcard", { path: { rest: "a b/c?" } })).toBe("/tree/a%20b/c%3F");
    await expect(sent("wildcard", { path: { rest: "a/../../b" } })).rejects.toThrow('".."');
  });
});

test.each([
  ["fixed", { query: { n: 0 } }, "/items?action=copy&raw&n=0"],
  ["fixed", { query: { n: undefined, other: 1 } }, "/items?action=copy&raw"],
  ["reserved", { query: { to: "a/b:c&d" } }, "/reserved?to=a/b:c%26d"],
  [
    "documents",
    { query: { at: { x: 1 }, keys: [new Uint8Array([255])] } },
    "/documents?at=%7B%22x%22%3A1%7D&keys=%2Fw%3D%3D",
  ],
  ["wholeForm", { query: { search: { q: "a b", ids: [1, 2] } } }, "/form?q=a%20b&ids=1&ids=2"],
  ["wholeForm", { query: { search: {} } }, "/form"],
  ["wholeJson", { query: { search: { q: "a" } } }, "/json?%7B%22q%22%3A%22a%22%7D"],
  ["inherited", { query: {} }, "/inherited"],
  ["inherited", { query: { constructor: "a", ["__proto__"]: "b" } }, "/inherited?constructor=a&__proto__=b"],
])("%s with %j asks for %s", async (name, args, expected) => {
  expect(await target(name, args)).toBe(expected);
});

test("a parameter with content is written in its media type", async () => {
  const { url } = await sent("formats", { query: { xml: { x: 1 }, csv: [{ x: 1 }], text: new Uint8Array([255]) } });
  expect(Object.fromEntries(new URL(url).searchParams)).toEqual({
    xml: expect.stringMatching(/<at>\s*<x>1<\/x>\s*<\/at>/),
    csv: "x\r\n1\r\n",
    text: "/w==",
  });
});

test("a header is not percent-encoded", async () => {
  const { headers } = await sent("documents", { headers: { "x-key": { key: new Uint8Array([255]) } } });
  expect(headers.get("x-key")).toBe('{"key":"/w=="}');
});

test("cookies join the caller's own, and no value can start another", async () => {
  const { headers } = await sent("cookies", { cookies: { a: "1; c=2", b: "YQ==" } }, { headers: { Cookie: "own=1" } });
  expect(headers.get("cookie")).toBe("own=1; a=1%3B%20c%3D2; b=YQ==");
  await expect(sent("cookies", { cookies: { b: "1; c=2" } })).rejects.toThrow("semicolon");
});

test("QUERY and additional methods are sent as the document spells them", async () => {
  expect([(await sent("search")).method, (await sent("purge")).method]).toEqual(["QUERY", "Purge"]);
});
