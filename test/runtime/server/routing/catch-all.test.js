import { ok } from "specwire";
import { gives, JSON_, param, send, string } from "../../../support/operations.js";
import { generateServer, serve } from "../../../support/server.js";

const responses = { 200: gives({}, JSON_) };
const operation = (operationId, ...parameters) => ({ operationId, parameters, responses });
const rest = (schema, flag = "x-wildcard") => param("path", "rest", schema, { [flag]: true });
const { createApi, api } = await generateServer({
  paths: {
    "/proxy": { get: operation("own"), "x-amazon-apigateway-any-method": operation("any") },
    "/files/{rest}": { get: operation("file", rest(string)) },
    "/named/{rest}": { get: operation("named", rest({ ...string, minLength: 1 })) },
    "/tree/{rest}": { get: operation("leaf", rest(string)) },
    "/tree/": { get: operation("root") },
    "/branches/{rest}": { get: operation("branch", rest(string, "x-multi-segment")) },
    "/branches/{rest}/rules": { get: operation("rules", rest(string, "x-multi-segment")) },
  },
});
const answer = ({ operation, method, path }) => ok({ method, ...path }, { "x-operation": operation.name });
const handlers = Object.fromEntries(api.operations.map(({ name }) => [name, answer]));
const url = await serve(createApi({ handlers }));

test.each([
  ["GET /proxy", "own"],
  ["HEAD /proxy", "own"],
  ["PATCH /proxy", "any", { method: "PATCH" }],
  ["OPTIONS /proxy", "any", { method: "OPTIONS" }],
  ["GET /files/", "file", { rest: "" }],
  ["GET /files", 404],
  ["PUT /files/", 405],
  ["GET /named/", 404],
  ["GET /tree/", "root"],
  ["GET /branches/fix/typo", "branch", { rest: "fix/typo" }],
  ["GET /branches/fix%2Ftypo/rules", "rules", { rest: "fix/typo" }],
])("%s goes to %s", async (...[line, expected, seen = {}]) => {
  const { status, headers, json = {} } = await send(url, line);
  expect(headers["x-operation"] ?? status).toBe(expected);
  expect(json).toMatchObject(seen);
});

test("routes has each path as the document has it, and below basePath", () => {
  const { routes } = createApi({ handlers, basePath: "v1/" });
  expect(routes[2]).toEqual({ name: "file", method: "GET", path: "/files/{rest}", fullPath: "/v1/files/{rest}" });
});
