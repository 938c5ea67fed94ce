import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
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
  bearer: (token) => pause(1, token === "t" && "bearer user"),
  basic: ({ username, password }) => password === "p:é" && username,
  oauth: (token, { scopes }) => token === "t" && scopes,
};

export const operations = [
  {
    operationId: "either",
    route: "GET /secure/either",
    security: [{ key: [] }, { bearer: [] }],
    parameters: [param("query", "n", integer)],
    cases: {
      "one of two alternatives is enough": { headers: { "x-key": "k" }, sees: { auth: { key: "key user" } } },
      "a refused alternative gives way to an accepted one": {
        headers: { "x-key": "wrong", authorization: "bearer t" },
        sees: { auth: { bearer: "bearer user" } },
      },
      "a refused token is a 401 with a challenge": {
        headers: { authorization: "Bearer wrong" },
        status: 401,
        has: { "www-authenticate": /Bearer/ },
      },
      "security is checked before parameters": { url: "?n=x", status: 401 },
      "HEAD is secured as GET is": { method: "HEAD", status: 401 },
    },
  },
  {
    operationId: "both",
    route: "POST /secure/both",
    security: [{ key: [], session: [] }],
    requestBody: takes(integer, JSON_),
    cases: {
      "a requirement with two schemes gives both principals": {
        json: 1,
        headers: { "x-key": "k", cookie: "sid=s" },
        sees: { auth: { key: "key user", session: "session user" } },
      },
      "one of two required schemes is a 401": { json: 1, headers: { "x-key": "k" }, status: 401 },
      "security is checked before the body is read": { as: JSON_, body: "{", status: 401 },
    },
  },
  {
    operationId: "late",
    route: "POST /secure/late",
    security: [{ bearer: [] }],
    requestBody: takes(integer, JSON_),
    cases: {
      "a body waits for an async security function": {
        json: 1,
        headers: { authorization: "Bearer t" },
        sees: { body: 1 },
      },
      "a compressed body waits for an async security function": {
        as: JSON_,
        body: gzipSync("1"),
        headers: { authorization: "Bearer t", "content-encoding": "gzip" },
        sees: { body: 1 },
      },
    },
  },
  {
    operationId: "anonymous",
    route: "GET /secure/optional",
    security: [{}, { bearer: [] }],
    cases: {
      "optional security admits a caller with no credentials": { sees: { auth: {} } },
      "optional security still refuses a bad token": { headers: { authorization: "Bearer expired" }, status: 401 },
      "optional security gives the principal of a good token": {
        headers: { authorization: "Bearer t" },
        sees: { auth: { bearer: "bearer user" } },
      },
    },
  },
  {
    operationId: "password",
    route: "GET /secure/basic",
    security: [{ basic: [] }],
    cases: {
      "a Basic password may hold a colon and UTF-8": { headers: basic("ada:p:é"), sees: { auth: { basic: "ada" } } },
      "malformed Basic credentials are a 401 with a realm": {
        headers: basic("no colon"),
        status: 401,
        has: { "www-authenticate": /Basic realm=/ },
      },
    },
  },
  {
    operationId: "scoped",
    route: "GET /secure/scopes",
    security: [{ oauth: ["read", "write"] }],
    cases: {
      "a security function is given the required scopes": {
        headers: { authorization: "Bearer t" },
        sees: { auth: { oauth: ["read", "write"] } },
      },
    },
  },
];
