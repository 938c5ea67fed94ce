import { ok } from "specwire";
import { createApi } from "./api/index.ts";
import { greet } from "./greet.ts";

async function* ticks(signal: AbortSignal): AsyncIterable<{ data: { tick: number } }> {
  yield { data: { tick: 1 } };
  yield { data: { tick: 2 } };
  // The stream stays open, so the events arrive only if the host sends them as they come.
  await new Promise((resolve) => {
    setTimeout(resolve, 60_000);
    signal.addEventListener("abort", resolve);
  });
}

export const api = createApi({
  basePath: "/api",
  security: { basic: ({ username, password }) => password === "pässword" && username },
  handlers: {
    putItem: ({ path, body }) => ok({ ...body, id: path.id }),
    async upload({ body: { copies, file } }) {
      const digest = await crypto.subtle.digest("SHA-256", await file.arrayBuffer());
      return ok({ copies, name: file.name, digest: [...new Uint8Array(digest)] });
    },
    greet,
    echo: ({ body }) => ok(body),
    ticks: ({ signal }) => ok(ticks(signal)),
  },
});
