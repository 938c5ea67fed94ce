import assert from "node:assert/strict";
import { created } from "specwire";
import { toExpress } from "specwire/express";
import { serve } from "../serve.js";
import { createApi } from "./api/index.js";
import { createClient, unwrap } from "./client/index.js";
import { handlers } from "./handlers/index.js";

const api = createApi({
  security: { MuseumPlaceholderAuth: ({ password }) => password === "secret" },
  handlers: { ...handlers, createSpecialEvent: ({ body }) => created(body) },
});

await serve(toExpress(api), async (baseUrl) => {
  const body = { name: "Night", location: "Hall", eventDescription: "Torches", dates: ["2030-01-31"], price: 5 };
  const client = createClient({ baseUrl, auth: { MuseumPlaceholderAuth: { username: "a", password: "secret" } } });
  assert.deepEqual(unwrap(await client.createSpecialEvent({ body })), body);
  assert.equal((await client.createSpecialEvent({ body: { ...body, dates: ["soon"] } })).status, 400);
  assert.equal((await createClient({ baseUrl }).createSpecialEvent({ body })).status, 401);
});
