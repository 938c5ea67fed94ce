import { integer, JSON_, param, takes } from "../build.js";

const basic = (text) => ({ authorization: `Basic ${Buffer.from(text).toString("base64")}` });

export const securitySchemes = {
  key: { type: "apiKey", in: "header", name: "X-Key" },
  session: { type: "apiKey", in: "cookie", name: "sid" },
  bearer: { type: "http", scheme: "bearer" },
  basic: { type: "http", scheme: "basic" },
  oauth: {
    type: "oauth2",
    flows: { clientCredentials: { tokenUrl: "https://auth.example/token", scopes: { read: "Read", write: "Write" } } },
  },
};
export const security = {
  key: (key) => key === "k" && "key user",
  session: (sid) => sid === "s" && "session user",
  bearer: async (token) => token === "t" && "bearer user",
  basic: ({ username, password }) => password === "p:é" && username,
  oauth: (token, { scopes }) => token === "t" && scopes,
};

export const operations = [
  {
    operationId: "either",
    route: "GET /secure/either",
    security: [{ key: [] }, { bearer: [] }],
    parameters: [param("query", "n", integer)],
    cases: [
      { headers: { "x-key": "k" }, sees: { auth: { key: "key user" } } },
      { headers: { "x-key": "wrong", authorization: "bearer t" }, sees: { auth: { bearer: "bearer user" } } },
      { headers: { authorization: "Bearer wrong" }, status: 401, has: { "www-authenticate": /Bearer/ } },
      { url: "?n=x", status: 401 },
      { method: "HEAD", status: 401 },
    ],
  },
  {
    operationId: "both",
    route: "POST /secure/both",
    security: [{ key: [], session: [] }],
    requestBody: takes(integer, JSON_),
    cases: [
      {
        json: 1,
        headers: { "x-key": "k", cookie: "sid=s" },
        sees: { auth: { key: "key user", session: "session user" } },
      },
      { json: 1, headers: { "x-key": "k" }, status: 401 },
      { as: JSON_, body: "{", status: 401 },
    ],
  },
  {
    operationId: "anonymous",
    route: "GET /secure/optional",
    security: [{}, { bearer: [] }],
    cases: [
      { sees: { auth: {} } },
      { headers: { authorization: "Bearer expired" }, status: 401, ours: true },
      { headers: { authorization: "Bearer t" }, sees: { auth: { bearer: "bearer user" } } },
    ],
  },
  {
    operationId: "password",
    route: "GET /secure/basic",
    security: [{ basic: [] }],
    cases: [
      { headers: basic("ada:p:é"), sees: { auth: { basic: "ada" } } },
      { headers: basic("no colon"), status: 401, has: { "www-authenticate": /Basic realm=/ } },
    ],
  },
  {
    operationId: "scoped",
    route: "GET /secure/scopes",
    security: [{ oauth: ["read", "write"] }],
    cases: [{ headers: { authorization: "Bearer t" }, sees: { auth: { oauth: ["read", "write"] } } }],
  },
];
