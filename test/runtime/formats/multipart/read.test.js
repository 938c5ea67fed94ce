import { mkdirSync, readdirSync, statSync } from "node:fs";
import http from "node:http";
import os from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { jest } from "@jest/globals";
import { multipart } from "../../../../runtime/formats/multipart/index.js";
import { generateServer, scratchFolder, serve } from "../../../support/server.js";
import { array, boolean, contextOf, inChunks, integer, object, refusalOf, string } from "../support.js";

const file = { type: "file" };
const MiB = 2 ** 20;

/** Each part is `[disposition parameters, content, further header]`, all with one character for each byte. */
function bodyOf(parts, ending = "--cut--\r\n") {
  const texts = parts.map(([parameters, content, header]) => {
    const headers = [`Content-Disposition: form-data; ${parameters}`, ...(header ? [header] : [])];
    return `--cut\r\n${headers.join("\r\n")}\r\n\r\n${content}\r\n`;
  });
  return Buffer.from(texts.join("") + ending, "latin1");
}

const cleanUps = [];
const release = () => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp()));
let temporary;
beforeEach(() => {
  temporary = scratchFolder();
  jest.spyOn(os, "tmpdir").mockImplementation(() => temporary);
});
afterEach(async () => {
  jest.restoreAllMocks();
  await release();
});

function upload(body, shape, { sizes, ...more } = {}) {
  const context = contextOf(shape, {
    parameters: { boundary: "cut" },
    defer: (cleanUp) => cleanUps.push(cleanUp),
    ...more,
  });
  return multipart.decodeUpload(inChunks(body, sizes), context);
}

async function shown(value) {
  if (value instanceof File) return `file ${value.name} (${value.type}): ${await value.text()}`;
  if (Array.isArray(value)) return Promise.all(value.map(shown));
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([name, field]) => [name, await shown(field)])),
  );
}

const JSON_PART = "Content-Type: application/json";
const point = object({ x: integer });

test.each([
  [
    "text by its shape",
    { n: integer, on: boolean, zip: string },
    [
      ["name=n", "2"],
      ['name="on"', "true"],
      ["name=zip", "007&%41+"],
    ],
    { n: 2, on: true, zip: "007&%41+" },
  ],
  [
    "text in its charset",
    { a: string },
    [["name=a", "\x80", "Content-Type: text/plain; charset=windows-1252"]],
    { a: "€" },
  ],
  [
    "repeated parts",
    { a: array(integer), b: array(integer) },
    [
      ["name=a", "1"],
      ["name=b", "3"],
      ["name=a", "2"],
    ],
    { a: [1, 2], b: [3] },
  ],
  ["JSON, which is not coerced", { a: point }, [["name=a", '{"x":"1"}', JSON_PART]], { a: { x: "1" } }],
  ["JSON with no type", { a: point }, [["name=a", '{"x":1}']], { a: { x: 1 } }],
  ["JSON after a byte-order mark", { a: point }, [["name=a", '\xef\xbb\xbf\n{"x":1}']], { a: { x: 1 } }],
  ["JSON from a Blob", { a: point }, [['name=a; filename="blob"', '{"x":1}', JSON_PART]], { a: { x: 1 } }],
  [
    "a JSON list, whole or by item",
    { a: array(point), b: array(point) },
    [
      ["name=a", '[{"x":1}]', JSON_PART],
      ["name=b", '{"x":2}', JSON_PART],
    ],
    { a: [{ x: 1 }], b: [{ x: 2 }] },
  ],
  ["a JSON file for a string", { a: string }, [['name=a; filename="a.json"', "{}", JSON_PART]], { a: "{}" }],
  [
    "a file",
    { a: file },
    [['name=a; filename="a.txt"', "x\r\n--cu\r\n", "Content-Type: text/plain"]],
    { a: "file a.txt (text/plain): x\r\n--cu\r\n" },
  ],
  ["a file with no name", { a: file }, [["name=a", "x"]], { a: "file  (): x" }],
  ["an undeclared file", {}, [["name=a; filename=b", "x"]], { a: "file b (): x" }],
  ["a file input left empty", { a: file }, [['name=a; filename=""', "", "Content-Type: application/octet-stream"]], {}],
  ["one file for a list", { a: array(file) }, [["name=a; filename=b", "x"]], { a: ["file b (): x"] }],
  [
    "files[]",
    { a: array(file) },
    [
      ['name="a[]"; filename=b', "x"],
      ['name="a[]"; filename=c', "y"],
    ],
    { a: ["file b (): x", "file c (): y"] },
  ],
  [
    "files beside text in brackets",
    { a: array(object({ n: integer, f: file })) },
    [
      ['name="a[0][n]"', "1"],
      ['name="a[0][f]"; filename=b', "x"],
    ],
    { a: [{ n: 1, f: "file b (): x" }] },
  ],
  ["a file for bytes", { a: { type: "bytes" } }, [["name=a; filename=b", "\xff"]], { a: Uint8Array.of(255) }],
  ["no parts", {}, [], {}],
  [
    "a blank file field as no file",
    { a: file, b: array(file) },
    [
      ["name=a", ""],
      ["name=b", ""],
    ],
    {},
  ],
  ["an empty file that has a name", { a: file }, [["name=a; filename=b", ""]], { a: "file b (): " }],
  ["a blank optional number as absent", { a: integer }, [["name=a", ""]], {}],
  [
    "a list as one JSON field with no type",
    { a: array(point) },
    [["name=a", '[{"x":1},{"x":2}]']],
    { a: [{ x: 1 }, { x: 2 }] },
  ],
  [
    "text in the charset that _charset_ names",
    { a: string },
    [
      ["name=a", "K\xf6ln"],
      ["name=_charset_", "iso-8859-1"],
    ],
    { a: "Köln" },
  ],
  [
    "an untyped image with no file name",
    {},
    [["name=a", "x", "Content-Type: image/png"]],
    { a: "file  (image/png): x" },
  ],
  ["a folded header", { a: string }, [["\r\n\tname=a", "1"]], { a: "1" }],
])("reads %s", async (_, properties, parts, expected) => {
  for (const sizes of [undefined, [1]]) {
    expect(await shown(await upload(bodyOf(parts), object(properties), { sizes }))).toEqual(expected);
  }
});

test("reads a part as its encoding says", async () => {
  const shape = object({ a: point, b: array(integer), c: string, d: array(point) });
  const encoding = {
    a: { contentType: "application/xml" },
    b: { style: "form", explode: false },
    c: { contentType: "application/json" },
    d: { contentType: "text/csv" },
  };
  const body = bodyOf([
    ["name=a", "<a><x>1</x></a>"],
    ["name=b", "1,2"],
    ["name=c", '"c"'],
    ["name=d", "x\n1\n2"],
  ]);
  expect(await upload(body, shape, { encoding })).toEqual({ a: { x: 1 }, b: [1, 2], c: "c", d: [{ x: 1 }, { x: 2 }] });
});

test.each([
  ['filename="r\xc3\xa9sum\xc3\xa9.pdf"', "résumé.pdf"],
  ['filename="r\xe9sum\xe9.pdf"', "résumé.pdf"],
  ["filename=a; filename*=UTF-8''%E2%82%AC.pdf", "€.pdf"],
  ['filename="a;%22b\\" 100%.pdf"', 'a;"b" 100%.pdf'],
  ['filename="C:\\Users\\a.pdf"', "a.pdf"],
  ['filename="../../a.pdf"', "a.pdf"],
  ['filename=".."', ""],
])("%s names the file %j", async (parameter, name) => {
  expect((await upload(bodyOf([[`name=a; ${parameter}`, "x"]]), object({ a: file }))).a.name).toBe(name);
});

test.each([
  ["no bytes", "", {}],
  ["two boundaries with nothing between", "--cut\r\n\r\n--cut--\r\n", {}],
  ["a part that ends with its headers", "--cut\r\nContent-Disposition: form-data; name=a\r\n\r\n--cut--", { a: "" }],
  ["padding after a boundary", "--cut \t\r\nContent-Disposition: form-data; name=a\r\n\r\n1\r\n--cut--", { a: "1" }],
  ["bare line feeds", "--cut\nContent-Disposition: form-data; name=a\n\n1\r\n--cut--\n", { a: "1\r" }],
  ["a byte-order mark", `\ufeff${bodyOf([["name=a", "1"]])}`, { a: "1" }],
])("reads a body of %s", async (_, body, expected) => {
  for (const sizes of [undefined, [1], [3]]) expect(await upload(body, undefined, { sizes })).toEqual(expected);
});

test("a style wins over a content type", async () => {
  const encoding = { a: { contentType: "application/json", explode: true } };
  const body = bodyOf([
    ["name=a", "red"],
    ["name=a", "blue", "Content-Type: text/html"],
  ]);
  expect(await upload(body, object({ a: array(string) }), { encoding })).toEqual({ a: ["red", "blue"] });
});

test("a file helps to choose the branch of a union", async () => {
  const branch = (required, n) =>
    object({ [required]: required === "scan" ? file : string, n }, { required: [required] });
  const shape = { type: "union", of: [branch("url", integer), branch("scan", string)] };
  expect(
    (
      await upload(
        bodyOf([
          ["name=n", "007"],
          ["name=scan; filename=a", "x"],
        ]),
        shape,
      )
    ).n,
  ).toBe("007");
});

describe("a part's declared types", () => {
  const send = (contentType, type) =>
    upload(bodyOf([["name=a; filename=b", "x", type && `Content-Type: ${type}`]]), object({ a: file }), {
      encoding: { a: { contentType } },
    });

  test.each([
    ["image/png, image/jpg", "IMAGE/JPEG; q=1"],
    ["image/*", "image/webp"],
    ["application/xml", "text/xml"],
    ["application/octet-stream", "text/html"],
    ["image/png", "application/octet-stream"],
    ["image/png", undefined],
  ])("%s takes %s", async (declared, type) => {
    expect((await send(declared, type)).a.size).toBe(1);
  });

  test.each(["text/html", "text/plain", "application/json"])("image/png and image/gif refuse %s", async (type) => {
    expect(await refusalOf(() => send("image/png,image/gif", type))).toBe(
      `415 /a must be image/png or image/gif, not "${type}"`,
    );
  });
});

test("skips a preamble and an epilogue", async () => {
  expect(await upload(`Hello\r\n${bodyOf([["name=a", "1"]])}Goodbye`)).toEqual({ a: "1" });
});

test.each([
  [bodyOf([["name=a", "1"]], ""), {}, "400 is not valid multipart: it ends before its closing boundary"],
  [
    bodyOf([["name=a", "1"]], "--cut\r\nContent-"),
    {},
    "400 is not valid multipart: it ends before its closing boundary",
  ],
  [bodyOf([["filename=a", "1"]]), {}, "400 is not valid multipart: a part has no Content-Disposition with a name"],
  [bodyOf([["name=a", "1\r\n--cutlery\r\n\r\n"]]), {}, "400 is not valid multipart: a boundary stands where none can"],
  [bodyOf([["name=a", "1", "no colon"]]), {}, "400 is not valid multipart: a part has a line among its headers"],
  [bodyOf([[`name=${"a".repeat(20_000)}`, "1"]]), {}, "400 is not valid multipart: the headers of a part are too long"],
  [bodyOf([]), { parameters: { boundary: "other" } }, "it ends before the boundary that its Content-Type names"],
  [bodyOf([]), { parameters: {} }, "400 is multipart, but its Content-Type names no usable boundary"],
  [bodyOf([["name=a", "{", JSON_PART]]), {}, "400 /a is not valid JSON"],
  [bodyOf([["name=a", "\xff"]]), {}, "400 /a is not valid utf-8"],
  [bodyOf([["name=a; filename=a", "AA==", "Content-Transfer-Encoding: base64"]]), {}, "400 /a must be sent as it is"],
  [bodyOf(Array(3).fill(["name=a", "1"])), { limits: { parts: 2 } }, "413 has more than 2 parts"],
  [
    bodyOf(Array(3).fill(["name=a", "x".repeat(40)])),
    { limits: { body: 100 } },
    "413 has more than 100 bytes outside its files",
  ],
])("refuses a bad body (%#)", async (body, more, expected) => {
  expect(await refusalOf(() => upload(body, undefined, more))).toContain(expected);
});

describe("files", () => {
  const filesOf = (...sizes) =>
    bodyOf(sizes.map((size, index) => ['name=a; filename="../b"', String(index).repeat(size)]));
  const shape = object({ a: array(file) });
  const stored = () => readdirSync(temporary, { recursive: true });

  test("stay in memory while they are small", async () => {
    await upload(filesOf(1000, 1000), shape, { limits: { body: 200 } });
    expect(stored()).toEqual([]);
  });

  test("go to a private folder once they are large together, until they are released", async () => {
    const { a } = await upload(filesOf(0.75 * MiB, 0.75 * MiB, 2 * MiB), shape);
    const [folder, ...files] = stored();
    expect(files.map((path) => path.slice(folder.length + 1))).toEqual(["1", "2"]);
    expect(stored().map((path) => statSync(join(temporary, path)).mode & 0o077)).toEqual([0, 0, 0]);
    expect((await a[1].text()) === "1".repeat(0.75 * MiB)).toBe(true);
    expect([a[2].size, await a[2].slice(MiB, MiB + 2).text()]).toEqual([2 * MiB, "22"]);
    await release();
    expect(stored()).toEqual([]);
  });

  test("stay in memory on a host with no file system", async () => {
    jest.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
    const { a } = await upload(filesOf(2 * MiB), shape);
    expect([a[0].size, stored()]).toEqual([2 * MiB, []]);
  });

  describe("on a server", () => {
    const headers = { "content-type": "multipart/form-data; boundary=cut" };
    const errors = [];
    let url;
    beforeAll(async () => {
      const schema = { type: "object", properties: { a: { type: "string", format: "binary" } } };
      const post = {
        operationId: "put",
        requestBody: { content: { "multipart/form-data": { schema } } },
        responses: { 204: { description: "" } },
      };
      const { createApi } = await generateServer({ paths: { "/": { post } } });
      const options = {
        handlers: { put: () => ({ status: 204 }) },
        limits: { upload: 3 * MiB },
        onError: (error) => void errors.push(error),
      };
      url = await serve(createApi(options));
    });
    const statusOf = async (body) => (await fetch(url, { method: "POST", headers, body, duplex: "half" })).status;

    async function until(holds) {
      for (let tries = 0; !holds() && tries < 500; tries++) await pause(10);
      expect(holds()).toBe(true);
    }

    test("are removed after the response, and after a refusal", async () => {
      expect([await statusOf(filesOf(2 * MiB)), await statusOf(inChunks(filesOf(4 * MiB), [65_536]))]).toEqual([
        204, 413,
      ]);
      await until(() => readdirSync(temporary).length === 0);
    });

    test("are removed when the caller leaves", async () => {
      const request = http.request(url, { method: "POST", headers }).on("error", () => {});
      request.write(filesOf(2 * MiB).subarray(0, 1.5 * MiB));
      await until(() => stored().length === 2);
      request.destroy();
      await until(() => readdirSync(temporary).length === 0);
    });

    test("give a 500 while the temporary folder is missing", async () => {
      temporary = join(temporary, "missing");
      expect([await statusOf(filesOf(2 * MiB)), errors.at(-1).code]).toEqual([500, "ENOENT"]);
      mkdirSync(temporary);
      expect(await statusOf(filesOf(2 * MiB))).toBe(204);
    });
  });
});
