import { jest } from "@jest/globals";
import { content, generateClient, operation } from "../../support/client.js";
import { listen } from "../../support/server.js";

const flows = { clientCredentials: { tokenUrl: "/oauth/token", scopes: { read: "", write: "" } } };
const document = {
  components: { securitySchemes: { oauth: { type: "oauth2", flows } } },
  paths: {
    "/notes": {
      get: operation("read", { security: [{ oauth: ["read"] }] }),
      post: operation("write", { security: [{ oauth: ["write", "read"] }], requestBody: content({}) }),
    },
  },
};

let generated;
beforeAll(async () => (generated = await generateClient(document)));
afterEach(() => jest.restoreAllMocks());

/** A server that numbers its tokens, and refuses those in `revoked`. */
async function start(settings) {
  const state = { grants: [], calls: [], revoked: new Set(), refuses: false };
  const url = await listen(async (request, response) => {
    const { authorization } = request.headers;
    const body = Buffer.concat(await request.toArray()).toString();
    const answer = (status, value) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(value));
    if (request.url !== "/oauth/token") {
      state.calls.push(`${authorization} ${body}`.trim());
      return answer(state.revoked.has(authorization) ? 401 : 204);
    }
    if (state.refuses) return answer(400, { error: "invalid_client" });
    state.grants.push({ authorization, ...Object.fromEntries(new URLSearchParams(body)) });
    answer(200, { access_token: `t${state.grants.length}`, token_type: "Bearer", expires_in: 3600 });
  });
  const oauth = generated.clientCredentials({ clientId: "my app", clientSecret: "s:é", ...settings });
  return Object.assign(state, { client: generated.createClient({ baseUrl: `${url}/v1`, auth: { oauth } }) });
}
const together = (count, call) => Promise.all(Array.from({ length: count }, () => call()));

test("one token serves concurrent calls, and each set of scopes has its own", async () => {
  const { client, grants, calls } = await start();
  await together(3, client.read);
  await client.write();
  const common = { authorization: `Basic ${btoa("my%20app:s%3A%C3%A9")}`, grant_type: "client_credentials" };
  expect(grants).toEqual([
    { ...common, scope: "read" },
    { ...common, scope: "read write" },
  ]);
  expect(calls).toEqual(["Bearer t1", "Bearer t1", "Bearer t1", "Bearer t2"]);
});

test("the caller may choose the scopes, further fields, and the body for the secret", async () => {
  const { client, grants } = await start({ scopes: [], sendIn: "body", parameters: { audience: "notes" } });
  await client.read();
  expect(grants).toEqual([
    { grant_type: "client_credentials", audience: "notes", client_id: "my app", client_secret: "s:é" },
  ]);
});

test("a token is renewed once, shortly before it expires", async () => {
  const { client, calls } = await start();
  await client.read();
  const now = Date.now();
  for (const seconds of [3500, 3580]) {
    jest.spyOn(Date, "now").mockReturnValue(now + seconds * 1000);
    await together(2, client.read);
  }
  expect(calls.map((call) => call.slice(-2))).toEqual(["t1", "t1", "t1", "t2", "t2"]);
});

test("a refused token is renewed once for all its calls, which are sent again, but not twice", async () => {
  const { client, grants, calls, revoked } = await start();
  revoked.add("Bearer t1");
  const results = await together(3, () => client.write({ body: 7 }));
  expect([results.map(({ status }) => status), grants.length, calls.at(-1)]).toEqual([
    [204, 204, 204],
    2,
    "Bearer t2 7",
  ]);
  revoked.add("Bearer t2").add("Bearer t3");
  expect((await client.write()).status).toBe(401);
});

test("a refusal to give a token names its reason, and is not kept", async () => {
  const server = await start();
  server.refuses = true;
  await expect(server.client.read()).rejects.toThrow(
    /Cannot get a token from .*: the server answered 400 invalid_client/,
  );
  server.refuses = false;
  expect((await server.client.read()).status).toBe(204);
});

test("a call that is aborted leaves the token to the others", async () => {
  const { client } = await start();
  const controller = new AbortController();
  const calls = [client.read({}, { signal: controller.signal }), client.read()];
  controller.abort();
  expect((await Promise.allSettled(calls)).map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
});
