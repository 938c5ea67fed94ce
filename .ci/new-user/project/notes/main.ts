import assert from "node:assert/strict";
import { created } from "specwire";
import { toExpress } from "specwire/express";
import { serve } from "../serve.js";
import { createApi } from "./api/index.js";
import { createClient, unwrap } from "./client/index.js";
import { handlers } from "./handlers/index.js";

const api = createApi({ handlers: { ...handlers, createNote: ({ body }) => created({ id: 1, ...body }) } });

await serve(toExpress(api), async (baseUrl) => {
  const client = createClient({ baseUrl });
  for (const accept of ["application/json", "application/cbor", "application/yaml"] as const) {
    const result = await client.createNote({ body: { text: "Hello" } }, { accept });
    assert.deepEqual([result.mediaType, unwrap(result)], [accept, { id: 1, text: "Hello" }]);
  }
  assert.equal((await client.createNote({ body: { text: "" } })).status, 400);
  assert.equal((await client.listNotes()).status, 501);
});
