// What every frozen server must do. Each later one has the operations of the first, and more.
import { fileURLToPath } from "node:url";
import { compileErrors } from "../support/compile.js";
import { asJson, hex, multipart, send, shown } from "../support/operations.js";

let received;
export const options = {
  validateResponses: true,
  security: { bearer: (token, { scopes }) => token === "t" && scopes, key: (key) => key },
  middleware: [{ tag: "things", use: (_, next) => next() }],
  handlers: {
    copyThing(request) {
      received = request;
      const body = {
        ...request.body,
        id: 1,
        undeclared: true,
        day: new Date(0),
        pet: { kind: "Cat", lives: 9, bark: true },
      };
      return { status: 201, body, headers: { "x-at": { x: 1 }, "x-json": { x: 2 } } };
    },
    mirror: ({ body, contentType }) => ({ status: 200, body, mediaType: contentType }),
    async submit({ body }) {
      received = await shown(body);
      return { status: 204 };
    },
  },
};

/** `url` serves the fixture of this name, with `options`. */
export function testFrozenServer(fixture, url) {
  const headers = { authorization: "Bearer t", "x-key": "k", "x-pairs": "x,5", cookie: "json=%7B%22x%22:6%7D" };
  const copy = (thing) =>
    send(url, "POST /things/.1.2/a/b?action=copy&list=1%2C2&deep[x]=3&x=4", asJson(thing, headers));

  test("it reads a request and writes the reply", async () => {
    const kept = {
      raw: "AP8=",
      price: 19.99,
      constructor: { a: 1 },
      pair: ["a", 1],
      map: { x1: "a", p: { x: 1 } },
      closed: { a: 1 },
      one: 1,
      next: null,
    };
    const response = await copy({ ...kept, id: 9, secret: "abc", big: 5 });
    expect(received).toMatchObject({
      auth: { bearer: ["write"], key: "k" },
      path: { ids: [1, 2], rest: "a/b" },
      query: { limit: 20, list: [1, 2], deep: { x: 3 }, spread: { x: 4 } },
      headers: { "x-pairs": { x: 5 } },
      cookies: { json: { x: 6 } },
      body: { secret: "abc", big: 5n, raw: Uint8Array.of(0, 255) },
    });
    expect(response).toMatchObject({ status: 201, headers: { "x-at": "x=1", "x-json": '{"x":2}' } });
    expect(response.json).toEqual({ ...kept, id: 1, big: 5, day: "1970-01-01", pet: { kind: "Cat", lives: 9 } });
  });

  test.each([
    [{ secret: "A" }, "/secret"],
    [{ secret: "abcdefghi" }, "/secret"],
    [{ day: "2023-02-29" }, "/day"],
    [{ price: 0.001 }, "/price"],
    [{ constructor: { a: 2 } }, "/constructor"],
    [{ pair: ["a", 1, 1] }, "/pair/2"],
    [{ pair: ["a", 1, "b"] }, "/pair/2"],
    [{ map: { long: { x: 1 } } }, "/map/long"],
    [{ map: { a: { x: 1 } } }, "/map/b"],
    [{ closed: { a: 1, c: 1 } }, "/closed/c"],
    [{ pet: { kind: "Dog", bark: 1 } }, "/pet/bark"],
    [{ pet: { kind: "Cow" } }, "/pet/kind"],
    [{ one: 7 }, "/one"],
    [{ one: 3 }, "/one"],
    [{ next: { next: { price: "1" } } }, "/next/next/price"],
  ])("it refuses %j", async (thing, pointer) => {
    expect((await copy(thing)).json).toMatchObject({
      status: 400,
      errors: expect.arrayContaining([expect.objectContaining({ pointer })]),
    });
  });

  test.each(
    [
      ["application/json", '[{"x":1}]'],
      ["application/cbor", hex("81 a1 6178 01")],
      ["application/msgpack", hex("91 81 a178 01")],
      ["application/yaml", "- x: 1\n"],
      ["application/xml", '<point x="1"/>', '<points><point x="1"/></points>'],
      ["text/csv", "x\r\n1\r\n"],
      ["text/plain", '[{"x":1}]'],
      ["application/jsonl", '{"x":1}\n'],
      ["application/json-seq", '\x1e{"x":1}\n'],
      ["application/cbor-seq", hex("a1 6178 01")],
      ["text/event-stream", 'data: {"x":1}\n\n'],
      ["image/png", hex("8950")],
    ].map(([type, expected, body = expected]) => [type, expected, body]),
  )("it reads and writes %s", async (type, expected, body) => {
    const { status, bytes } = await send(url, "POST /points", {
      headers: { "content-type": type, accept: type },
      body,
    });
    expect([status, bytes.includes(expected)]).toEqual([200, true]);
  });

  test("it reads forms", async () => {
    await send(url, "POST /forms", {
      headers: { "content-type": "application/x-www-form-urlencoded" },
      body: "ids=1,2",
    });
    expect(received).toEqual({ ids: [1, 2] });
    const { as, body } = multipart(["file", "a", { filename: "a.txt", type: "text/plain" }]);
    await send(url, "POST /forms", { headers: { "content-type": as }, body });
    expect(received).toEqual({ file: { file: "a.txt", type: "text/plain", hex: "61" } });
  });

  test("it compiles against today's declarations", () => {
    const index = fileURLToPath(new URL(`../fixtures/${fixture}/api/index.ts`, import.meta.url));
    expect(compileErrors(index)).toEqual([]);
  });
}
