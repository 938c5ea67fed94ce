// The contestants on Bun. Elysia and Hono validate requests. They declare no response schemas, which is their fastest
// set-up, so they cut nothing from a reply.
import { apiOf } from "./api.mjs";
import { CBOR, cborEncoder, preparedResponses } from "./peers.mjs";
import { books, loadFeed } from "./workloads.mjs";

const LOOPBACK = { hostname: "127.0.0.1", port: 0 };
const AS_CBOR = { headers: { "content-type": CBOR } };
const serve = (fetch) => Bun.serve({ ...LOOPBACK, fetch });

const contestants = {
  async toFetch(generated) {
    const { toFetch } = await import("../../dist/runtime/server/hosts/fetch.js");
    return serve(toFetch(await apiOf(generated)));
  },

  /** With its own `listen`, which hands the routes to Bun's native router. */
  async elysia() {
    const [{ Elysia, t }, encode] = await Promise.all([import("elysia"), cborEncoder()]);
    const book = t.Object({
      id: t.Integer({ minimum: 0 }),
      title: t.String({ minLength: 1, maxLength: 200 }),
      author: t.Object({ name: t.String(), born: t.Integer() }),
      price: t.Number({ minimum: 0 }),
      inStock: t.Boolean(),
      tags: t.Array(t.String(), { maxItems: 20 }),
      published: t.String({ format: "date" }),
      summary: t.Optional(t.String()),
    });
    const listBooks = ({ query, request }) => {
      const page = books.slice(0, query.limit);
      return request.headers.get("accept") === CBOR ? new Response(encode(page), AS_CBOR) : page;
    };
    const addBook = ({ body, set }) => {
      set.status = 201;
      return body;
    };
    return new Elysia()
      .get("/books/:id", ({ params }) => books[params.id], {
        params: t.Object({ id: t.Integer({ minimum: 0 }) }),
        query: t.Object({ currency: t.Optional(t.UnionEnum(["EUR", "USD"])) }),
      })
      .get("/books", listBooks, { query: t.Object({ limit: t.Integer({ minimum: 1, maximum: 1000, default: 20 }) }) })
      .post("/books", addBook, { body: book })
      .get("/feed", loadFeed)
      .listen(LOOPBACK).server;
  },

  async hono() {
    const [{ Hono }, { zValidator: valid }, { z }, encode] = await Promise.all([
      import("hono"),
      import("@hono/zod-validator"),
      import("zod"),
      cborEncoder(),
    ]);
    const book = z.object({
      id: z.int().min(0),
      title: z.string().min(1).max(200),
      author: z.object({ name: z.string(), born: z.int() }),
      price: z.number().min(0),
      inStock: z.boolean(),
      tags: z.array(z.string()).max(20),
      published: z.iso.date(),
      summary: z.string().optional(),
    });
    const listBooks = (context) => {
      const page = books.slice(0, context.req.valid("query").limit);
      return context.req.header("accept") === CBOR ? new Response(encode(page), AS_CBOR) : context.json(page);
    };
    const app = new Hono()
      .get(
        "/books/:id",
        valid("param", z.object({ id: z.coerce.number().int().min(0) })),
        valid("query", z.object({ currency: z.enum(["EUR", "USD"]).optional() })),
        (context) => context.json(books[context.req.valid("param").id]),
      )
      .get(
        "/books",
        valid("query", z.object({ limit: z.coerce.number().int().min(1).max(1000).default(20) })),
        listBooks,
      )
      .post("/books", valid("json", book), (context) => context.json(context.req.valid("json"), 201))
      .get("/feed", async (context) => context.json(await loadFeed()));
    return serve(app.fetch);
  },

  async limit() {
    const find = await preparedResponses();
    return serve((request) => {
      const prepared = find(request.url, request.headers.get("accept"));
      return new Response(prepared.bytes, prepared);
    });
  },
};

export async function listen(name, generated) {
  return (await contestants[name](generated)).port;
}
