import assert from "node:assert/strict";
import { ok } from "specwire";
import { toExpress } from "specwire/express";
import { serve } from "../serve.js";
import { createApi } from "./api/index.js";
import { createClient, unwrap } from "./client/index.js";
import { handlers } from "./handlers/index.js";

const api = createApi({
  security: { api_key: (key) => key === "key", petstore_auth: () => false },
  handlers: { ...handlers, getPetById: ({ path }) => ok({ id: path.petId, name: "Rex", photoUrls: ["a"] }) },
});

await serve(toExpress(api), async (baseUrl) => {
  const client = createClient({ baseUrl, auth: { api_key: "key" } });
  for (const accept of ["application/json", "application/xml"] as const) {
    const result = await client.getPetById({ path: { petId: 7 } }, { accept });
    assert.deepEqual([result.mediaType, unwrap(result)], [accept, { id: 7, name: "Rex", photoUrls: ["a"] }]);
  }
  assert.equal((await client.getInventory()).status, 501);
});
