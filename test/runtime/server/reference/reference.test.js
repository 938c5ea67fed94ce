import { writeFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import { load } from "js-yaml";
import { emitDocumentModule } from "../../../../gen/emit/document-module.js";
import { loadDocument } from "../../../../gen/load/index.js";
import { toExpress } from "../../../../runtime/server/hosts/express.js";
import { referencePage } from "../../../../runtime/server/reference/index.js";
import { generateServer, HOSTS, listen, scratchFolder, serve } from "../../../support/server.js";

const title = `</title><script>\`\${1}\` \\ \\u0041 "*/ \u2028 \r\n é`;
const thing = { description: "A thing", content: { "application/json": { schema: { $ref: "thing.json" } } } };

let createApi;
let document;
beforeAll(async () => {
  const folder = scratchFolder();
  const file = join(folder, "openapi.json");
  const paths = { "/thing": { get: { operationId: "getThing", responses: { 200: thing } } } };
  writeFileSync(file, JSON.stringify({ openapi: "3.1.0", info: { title, version: "1" }, paths }));
  writeFileSync(join(folder, "thing.json"), JSON.stringify({ type: "string", description: "From another file" }));
  writeFileSync(join(folder, "document.ts"), emitDocumentModule(await (await loadDocument(file)).bundle()));
  ({ document } = await import(join(folder, "document.ts")));
  ({ createApi } = await generateServer(file));
});

const apiWith = (options, pageOptions) =>
  createApi({
    handlers: { getThing: () => ({ status: 200, body: "thing" }) },
    reference: referencePage(document, pageOptions),
    ...options,
  });

/** Follows the page's links as a browser would. Gives the status of each, and where requests would be sent. */
async function visit(url) {
  const html = await (await fetch(url)).text();
  const links = [...html.matchAll(/(?:src|href)="(?!data:)([^"]*)"/g)].map(([, link]) => new URL(link, url));
  const statuses = await Promise.all(links.map(async (link) => (await fetch(link, { method: "HEAD" })).status));
  const start = links.find(({ pathname }) => pathname.endsWith("/start.js"));
  const [, root] = /root = here\("(.*)"\)/.exec(await (await fetch(start)).text());
  return { statuses, root: new URL(root, start).href };
}

const found = Array(5).fill(200);

describe.each(HOSTS)("on %s", (host) => {
  test("the page finds its files and the API, with or without a last slash", async () => {
    const url = await serve(apiWith({ basePath: "/v1" }), host);
    expect(await visit(`${url}/v1/docs`)).toEqual({ statuses: found, root: `${url}/v1/` });
    expect(await visit(`${url}/v1/docs/?a=1`)).toEqual({ statuses: found, root: `${url}/v1/` });
    expect(await (await fetch(`${url}/v1/thing`)).json()).toBe("thing");
  });

  test("the document comes whole and unchanged, as JSON and as YAML", async () => {
    const url = await serve(apiWith(), host);
    const json = await (await fetch(`${url}/docs/openapi.json`)).json();
    expect(json.info.title).toBe(title);
    expect(JSON.stringify(json)).toContain("From another file");
    expect(load(await (await fetch(`${url}/docs/openapi.yaml`)).text())).toEqual(json);
  });

  test("the viewer is served from here, and only once to a browser that has it", async () => {
    const url = `${await serve(apiWith(), host)}/docs/swagger-ui-bundle.js`;
    const first = await fetch(url);
    expect(await first.text()).toContain("SwaggerUIBundle");
    expect(first.headers.get("content-security-policy")).toContain("script-src 'self';");
    expect((await fetch(url, { headers: { "if-none-match": first.headers.get("etag") } })).status).toBe(304);
  });

  test("other paths and methods are left to the API", async () => {
    const url = await serve(apiWith(), host);
    for (const path of ["/docs/other", "/docs/..%2fpackage.json", "/docsx"])
      expect((await fetch(url + path)).status).toBe(404);
    expect((await fetch(`${url}/docs`, { method: "POST" })).status).toBe(404);
  });
});

test("onResponse sees the page's responses too", async () => {
  const url = await serve(
    apiWith({ onResponse: ({ headers }) => Object.assign(headers, { "x-frame-options": "DENY" }) }),
  );
  expect((await fetch(`${url}/docs`)).headers.get("x-frame-options")).toBe("DENY");
});

test("the page works at a path of its own under a mount point", async () => {
  const url = await listen(express().use("/shop", toExpress(apiWith({ basePath: "/v1" }, { path: "/help/api" }))));
  expect(await visit(`${url}/shop/v1/help/api`)).toEqual({ statuses: found, root: `${url}/shop/v1/` });
});

test.each(["/", "docs", "/docs/", "/a/../b", '/"><b>'])("the path %s is refused", (path) => {
  expect(() => referencePage(document, { path })).toThrow('needs a path such as "/docs"');
});

test("a document that is not the generated text is refused", () => {
  expect(() => referencePage({ openapi: "3.1.0" })).toThrow("--reference");
});
