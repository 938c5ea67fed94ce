import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import * as exported from "../../../runtime/generated-webhooks.js";
import { generateReceiver, generateSender, requiring, webhook } from "../../runtime/webhooks/shop.js";
import { content, generateClient, operation, string } from "../../support/client.js";
import { compileErrors } from "../../support/compile.js";

const SENDING = `import { createApi, createWebhooks } from "./index.js";
const webhooks = createWebhooks({ secret: ["a", "b"], retry: 3 });
const sold = await webhooks.bookSold("u", { body: { copies: 1, id: 1 } }, { id: "m1" });
sold.ok satisfies boolean;
// @ts-expect-error: copies is required
await webhooks.bookSold("u", { body: {} });
// @ts-expect-error: the header is required
await webhooks.stockCounted("u", { body: { shelf: "A" } });
const counted = await webhooks.stockCounted(new URL("u"), { body: { shelf: "A" }, headers: { "x-shop": 1 } });
if (counted.ok) counted.body satisfies { number: number; note?: string };
await webhooks.coverScanned("u", { body: { title: "T", scan: new Blob([]) } });
await webhooks.pinged("u");
// @ts-expect-error: only a callback has an expression
webhooks.bookSold.url;
createApi({ handlers: { async startJob(request) {
  await webhooks.jobDone(webhooks.jobDone.url(request), { body: { job: 1 } });
  return { status: 204 };
} } });
`;

const RECEIVING = `import { receiveWebhooks } from "./webhooks.js";
export const receive: (request: Request) => Promise<Response> = receiveWebhooks({
  secret: "a",
  handlers: {
    async bookSold({ body, id }) {
      [body.copies, body.id, body.stamp, id] satisfies [number, number | undefined, Uint8Array | undefined, string | undefined];
      // @ts-expect-error: it is writeOnly
      body.card.length;
    },
    stockCounted: ({ headers, query }) => ({ status: 200, body: { number: headers["x-shop"] + query.page } }),
    coverScanned: ({ body }) => new Response(body.scan.name),
    // @ts-expect-error: the status is not declared
    pinged: () => ({ status: 418 }),
  },
});
// @ts-expect-error: its success has a body
receiveWebhooks({ handlers: { stockCounted() {} } });
`;

test("both sides compile, and hold a program to the document", async () => {
  const sides = [
    [await generateSender(), "use.ts", SENDING],
    [await generateReceiver(), "use.ts", RECEIVING],
  ];
  for (const [{ folder }, name, text] of sides) writeFileSync(join(folder, name), text);
  expect(compileErrors(...sides.map(([{ folder }, name]) => join(folder, name)))).toEqual([]);
});

describe("what a program does not import", () => {
  const paths = {
    "/a": {
      get: operation("one", { responses: { 200: content(requiring({ name: { ...string, format: "byte" } })) } }),
    },
  };
  const tags = { type: "object", patternProperties: { "^x": { enum: [..."abcdefghijkl"] } } };
  const choice = {
    anyOf: [requiring({ a: { ...string, pattern: "^a" } }), requiring({ a: { ...string, format: "email" } })],
  };
  const webhooks = webhook("tagged", requiring({ tags, choice }));

  async function bundleOf({ folder }, name, from = "./index.js") {
    const stdin = { contents: `export { ${name} } from "${from}";`, resolveDir: folder };
    // As for workerd, which has no modules of Node to import.
    const options = { bundle: true, minify: true, write: false, format: "esm", platform: "neutral" };
    return (await build({ stdin, ...options })).outputFiles[0].text;
  }

  test("adds nothing to a client's bundle", async () => {
    const [plain, hooked] = [await generateClient({ paths }), await generateClient({ paths, webhooks })];
    expect(plain.files.has("webhooks.js")).toBe(false);
    expect(JSON.parse(hooked.files.get("package.json"))).not.toHaveProperty("dependencies");
    const [without, beside] = [await bundleOf(plain, "createClient"), await bundleOf(hooked, "createClient")];
    // With no receiver in the package, the linker can also drop the calls that charge a budget.
    expect(Math.abs(beside.length - without.length)).toBeLessThan(300);
    expect(beside).not.toContain("webhook");
    expect(await bundleOf(hooked, "receiveWebhooks", "./webhooks.js")).toContain("webhook-signature");
  });

  test("adds nothing to a server's bundle", async () => {
    const [plain, hooked] = [await generateSender({ paths }), await generateSender({ paths, webhooks })];
    expect([plain.createWebhooks, plain.files.has("webhooks.ts")]).toEqual([undefined, false]);
    const [without, beside] = [await bundleOf(plain, "createApi"), await bundleOf(hooked, "createApi")];
    expect(Math.abs(beside.length - without.length)).toBeLessThan(20);
    expect(await bundleOf(hooked, "createWebhooks")).toContain("webhook-signature");
  });
});

test("a generated server can import each function that the client's descriptors name", async () => {
  const source = ["contents", "descriptors", "parameters"]
    .map((name) => readFileSync(`gen/emit/client/${name}.ts`, "utf8"))
    .join("");
  const quoted = new Set(Array.from(source.matchAll(/"([\w/-]+)"/g), ([, text]) => text));
  const paths = [...quoted].filter((text) => /^(client|data|formats|http)\//.test(text));
  const modules = await Promise.all(paths.map((path) => import(`../../../runtime/${path}.js`)));
  const named = modules.flatMap(Object.keys).filter((name) => quoted.has(name));
  // A payload has been pruned, and is always written by `writeShapedJson`.
  expect(new Set(named.filter((name) => !(name in exported)))).toEqual(
    new Set(["writeJson", "writeJsonWithoutReadOnly"]),
  );
});
