import { HttpError } from "specwire";
import { generateFrom, send } from "../../../support/operations.js";
import { serve } from "../../../support/server.js";

const securitySchemes = {
  key: { type: "apiKey", in: "query", name: "key" },
  bearer: { type: "http", scheme: "Bearer" },
  basic: { type: "http", scheme: "basic" },
  oidc: { type: "openIdConnect", openIdConnectUrl: "https://auth.example/.well-known/openid-configuration" },
  tls: { type: "mutualTLS" },
  unused: { type: "http", scheme: "digest" },
};
const createApi = await generateFrom(
  {
    either: { route: "GET /either", security: [{ bearer: [] }, { key: [] }] },
    both: { route: "GET /both", security: [{ bearer: [], key: [] }] },
    optional: { route: "GET /optional", security: [{}, { basic: [] }, { bearer: [], key: [] }, { tls: [] }] },
    scoped: { route: "GET /scoped", security: [{ oidc: ["admin"] }, { oidc: ["read"] }] },
    open: { route: "GET /open" },
  },
  { components: { securitySchemes } },
);
const security = {
  key: (key) => key === "k 1" && "key user",
  async bearer(token) {
    if (token === "crash") throw new Error("the key server is down");
    if (token === "expired") throw new HttpError(401, "The token has expired");
    return token === "t" && "bearer user";
  },
  basic: ({ username }) => username,
  oidc(token, { scopes }) {
    if (!scopes.includes(token)) throw new HttpError(403, `Needs ${scopes}`);
    return scopes;
  },
  tls: (_, { request }) => request.header("X-Client-Name"),
};
const url = await serve(createApi({ security, onError() {} }));
const ask = (path, authorization, more) =>
  send(url, `GET ${path}`, { headers: { ...(authorization && { authorization }), ...more } });

test.each([
  ["/either?key=k+1", undefined, { key: "key user" }],
  ["/both?key=k%201", "Bearer  t", { bearer: "bearer user", key: "key user" }],
  ["/optional", undefined, {}],
  ["/optional", "Negotiate abc", {}],
  ["/optional", `Basic ${Buffer.from("zoë:", "latin1").toString("base64")}`, { basic: "zoë" }],
  ["/scoped", "Bearer read", { oidc: ["read"] }],
])("%s admits %s", async (path, authorization, auth) => {
  expect((await ask(path, authorization)).json.auth).toEqual(auth);
});

test.each([
  ["/either", undefined, 401, "A credential is needed for bearer, or key"],
  ["/either?key=wrong", undefined, 401, "The credential for key was refused"],
  ["/either?key=k+1&key=k+1", undefined, 401, "The credential for key was refused"],
  ["/either", "Bearer expired", 401, "The token has expired"],
  ["/either?key=k+1", "Bearer crash", 500, undefined],
  ["/both?key=k+1", undefined, 401, "A credential is needed for bearer"],
  ["/both?key=wrong", "Bearer t", 401, "The credential for key was refused"],
  ["/optional", "Basic !!", 401, "The credential for basic was refused"],
  ["/optional", "Bearer t", 401, "A credential is needed for key"],
  ["/scoped", "Bearer other", 403, "Needs admin"],
])("%s refuses %s", async (path, authorization, status, detail) => {
  const { json } = await ask(path, authorization);
  expect([json.status, json.detail]).toEqual([status, detail]);
});

test("the function decides whether a certificate was presented", async () => {
  expect((await ask("/optional", undefined, { "x-client-name": "a" })).json.auth).toEqual({ tls: "a" });
});

test("a 401 challenges for each scheme, and marks the token that it refused", async () => {
  expect((await ask("/either", "Bearer wrong")).headers["www-authenticate"]).toBe(
    'Bearer realm="api", error="invalid_token", ApiKey realm="api", in="query", name="key"',
  );
});

test("a missing function stops the start, or closes its operations", async () => {
  const { bearer: _, ...others } = security;
  expect(() => createApi({ security: others })).toThrow("no security function for bearer.");
  const partial = await serve(createApi({ security: others, allowMissing: true }));
  expect((await send(partial, "GET /either?key=k+1")).status).toBe(501);
  expect((await send(partial, "GET /open")).status).toBe(200);
});
