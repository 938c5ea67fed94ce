import { fileURLToPath } from "node:url";
import { createApi, createWebhooks } from "../fixtures/format-2/api/index.js";
import { specwire } from "../gen/cli/support.js";
import { contentsOf, folderWith } from "../support/folder.js";
import { asJson, send } from "../support/operations.js";
import { serve } from "../support/server.js";
import { options, testFrozenServer } from "./frozen-server.js";

let received;
const handlers = {
  ...options.handlers,
  echoAccount({ body }) {
    received = body;
    return { status: 200, body };
  },
  getParts: () => ({ status: 200, body: [{ x: 1, y: 2 }, new Blob(["PNG"])] }),
};
const url = await serve(createApi({ ...options, handlers, bodyDefaults: true }));

testFrozenServer("format-2", url);

test.each([
  [{ login: { key: "public", note: "a", hint: "b" } }, { plan: "free", login: { key: "public", note: "a" } }],
  [{ login: { key: "private", note: "a", hint: "b" } }, { plan: "free", login: { key: "private", hint: "b" } }],
  [
    { plan: "paid", seats: 2, card: "4242" },
    { plan: "paid", seats: 2 },
  ],
  [{ plan: "trial", seats: 2 }, { plan: "trial" }],
])("it cuts %j by the branch that is valid", async (account, expected) => {
  expect((await send(url, "PATCH /accounts", asJson(account))).json).toEqual(expected);
});

test("it holds a date-time as a Date", async () => {
  const { json } = await send(url, "PUT /accounts", asJson({ since: "1970-01-01T01:00:00+01:00" }));
  expect([received.since.getTime(), json.since]).toEqual([0, "1970-01-01T00:00:00.000Z"]);
});

test("it writes a multipart reply", async () => {
  const { bytes } = await send(url, "GET /parts");
  expect(bytes.toString()).toMatch(/application\/xml.*<point x="1"\/>.*image\/png.*PNG/s);
});

test("it sends a webhook", async () => {
  let sent;
  const fetch = async (...given) => {
    const request = new Request(...given);
    sent = [request.headers.get("x-at"), await request.json()];
    return Response.json({ x: 2 });
  };
  const args = { headers: { "x-at": { x: 1 } }, body: { plan: "paid", card: "4242" } };
  const { body } = await createWebhooks({ fetch }).accountOpened("https://receiver.test/", args);
  expect([sent, body]).toEqual([["x,1", { plan: "paid" }], { x: 2 }]);
});

test("the frozen config generates over the frozen server", async () => {
  const folder = folderWith(contentsOf(fileURLToPath(new URL("../fixtures/format-2", import.meta.url))));
  expect(await specwire(folder, "generate")).toMatchObject({ status: 0 });
});
