// A document with webhooks of many kinds, and both of its generated sides.
import { join } from "node:path";
import { array, content, generateClient, integer, object, operation, parameter, string } from "../../support/client.js";
import { generateServer } from "../../support/server.js";

export const secretOf = (text) => `whsec_${Buffer.from(text.padEnd(32, ".")).toString("base64")}`;
export const secret = secretOf("current");
export const url = "https://hooks.test/in";

export const requiring = (properties, optional) => ({
  type: "object",
  required: Object.keys(properties),
  properties: { ...properties, ...optional },
});
export const webhook = (name, schema, more, ...types) => ({
  [name]: { post: operation(name, { requestBody: { required: true, ...content(schema, ...types) }, ...more }) },
});

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const callback = (expression, name) => ({
  [expression]: { post: operation(name, { requestBody: content(object({ job: integer })) }) },
});

export const shop = {
  paths: {
    "/jobs/{queue}": {
      post: operation("startJob", {
        parameters: [parameter("path", "queue", string)],
        requestBody: content(object({ url: string, hooks: array(object({ "a/b": string })) })),
        callbacks: {
          done: callback("{$request.body#/url}", "jobDone"),
          bare: callback("$request.body#/hooks/1/a~1b", "jobBare"),
          mixed: callback(
            "{$request.header.X-Base}/{$request.path.queue}?to={$request.query.to}&by={$method}&job={$response.body#/id}&s={$statusCode}",
            "jobMixed",
          ),
        },
      }),
    },
  },
  webhooks: {
    ...webhook("bookSold", ref("Sale")),
    ...webhook("stockCounted", requiring({ shelf: string }), {
      parameters: [
        parameter("header", "X-Shop", integer, { required: true }),
        parameter("header", "webhook-id", string, { required: true }),
        parameter("query", "tags", array(string)),
        parameter("query", "page", { ...integer, default: 1 }),
      ],
      responses: {
        200: { ...content(ref("Receipt")), headers: { "X-Left": { schema: integer } } },
        410: {},
      },
    }),
    ...webhook(
      "coverScanned",
      requiring({ title: string, scan: { ...string, format: "binary" } }),
      {},
      "multipart/form-data",
    ),
    ...webhook("priceSet", requiring({ cents: integer }), {}, "application/x-www-form-urlencoded", "application/cbor"),
    ...webhook("exported", { ...string, format: "binary" }, {}, "application/zip"),
    logged: {
      put: operation("logged", {
        requestBody: { required: true, content: { "application/jsonl": { itemSchema: requiring({ line: integer }) } } },
      }),
    },
    pinged: { get: operation("pinged") },
  },
  components: {
    schemas: {
      Sale: requiring(
        { copies: integer },
        {
          id: { ...integer, readOnly: true },
          card: { ...string, writeOnly: true },
          stamp: { ...string, format: "byte" },
          buyer: object({ name: string }),
        },
      ),
      Receipt: requiring({ number: integer }, { note: { ...string, writeOnly: true } }),
    },
  },
};

export async function generateSender(document = shop) {
  const server = await generateServer({ openapi: "3.2.0", ...document });
  return { ...server, ...(await import(join(server.folder, "index.ts"))) };
}

export async function generateReceiver(document = shop) {
  const client = await generateClient(document);
  return { ...client, ...(await client.entry("webhooks")) };
}
