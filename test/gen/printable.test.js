import { join } from "node:path";
import { emitStubs } from "../../gen/emit/stubs.js";
import { generateFiles } from "../../gen/generate/index.js";
import { folderWith } from "../support/folder.js";
import { generateServer, serve } from "../support/server.js";

const TEXT = "a\0\x1b[2J\x7f\x9b\r\u061c\u200f\u202e\u2066\u2028z";
const schema = {
  type: "object",
  description: TEXT,
  properties: {
    [TEXT]: { enum: [TEXT], default: TEXT, examples: [TEXT] },
    code: { type: "string", pattern: "\u202e" },
  },
  required: [TEXT],
};
const content = { "application/json": { schema } };
const operation = { operationId: "echo", summary: TEXT, tags: [TEXT], requestBody: { required: true, content } };
const document = {
  openapi: "3.1.0",
  info: { title: TEXT, version: TEXT, description: TEXT, license: { name: TEXT } },
  paths: { "/echo": { post: { ...operation, responses: { 200: { description: TEXT, content } } } } },
};

test("no control or bidirectional character of a document reaches a generated file raw", async () => {
  const path = join(folderWith({ "openapi.json": document }), "openapi.json");
  const { api, server, client } = await generateFiles(
    { document: path, reference: true },
    { server: true, client: true },
  );
  const { stubs } = emitStubs(api, { serverImport: "../api/index", importExtension: "js" });
  const files = [...server, ...client, ["stub", stubs.get("echo").text]];
  const isRaw = (text) => /[\p{Cc}\p{Bidi_Control}\u2028]/u.test(text.replace(/[\n\t]/g, ""));
  expect(files.filter(([, text]) => isRaw(text)).map(([name]) => name)).toEqual([]);
  expect(client.get("README.md")).toContain("\\u202e");
  expect(JSON.parse(client.get("package.json")).description).toContain(TEXT);
});

test("escaped names and values keep their meaning", async () => {
  const { createApi } = await generateServer(document);
  const url = await serve(createApi({ handlers: { echo: ({ body }) => ({ status: 200, body }) } }));
  const sent = { [TEXT]: TEXT, code: "\u202e" };
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(sent) };
  expect(await (await fetch(`${url}/echo`, init)).json()).toEqual(sent);
});
