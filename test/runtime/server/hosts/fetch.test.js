import { toFetch } from "../../../../runtime/server/hosts/fetch.js";
import { content, generateFrom, integer, JSON_, takes } from "../../../support/operations.js";

const createApi = await generateFrom({
  wait: { route: "GET /wait" },
  optional: { route: "POST /optional", requestBody: { content: content(integer, JSON_) } },
  required: { route: "POST /required", requestBody: takes(integer, JSON_) },
});
const handle = toFetch(createApi({ handlers: { wait: () => new Promise(() => {}) } }));

test("a caller that leaves is no fault to a host, and rejects as fetch does for anyone else", async () => {
  const leaving = new AbortController();
  const { signal } = leaving;
  const hosted = handle(new Request("http://api.test/wait", { signal }));
  const fetched = handle("http://api.test/wait", { signal });
  leaving.abort("gone");
  await expect(fetched).rejects.toBe("gone");
  expect((await hosted).status).toBe(499);
});

test.each([
  ["/optional", [], 200],
  ["/required", [], 400],
  ["/optional", ["1"], 415],
])("%s, given a stream of %j with no type or length, answers %i", async (path, pieces, status) => {
  const body = new Blob(pieces).stream();
  expect((await handle(`http://api.test${path}`, { method: "POST", body, duplex: "half" })).status).toBe(status);
});
