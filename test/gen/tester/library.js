// A lending library on plain Express, which owes nothing to specwire. Each fault can be switched on by its name.
import express from "express";
import { api, json, ref } from "../../support/documents.js";

export const TOKEN = "s3cret-t0ken";

const object = (properties, required = Object.keys(properties)) => ({ type: "object", properties, required });
const reply = (schema, rest) => ({ description: "Done", ...json(schema), ...rest });
const error = reply(object({ message: { type: "string" } }));
const id = { name: "id", in: "path", required: true, schema: { type: "string", format: "uuid" } };
const limit = { name: "limit", in: "query", schema: { type: "integer", minimum: 1, maximum: 50 } };
const security = [{ bearer: [] }];

export const document = api({
  paths: {
    "/members": {
      get: {
        operationId: "listMembers",
        parameters: [limit],
        responses: {
          200: reply(
            { type: "array", items: ref("Member") },
            { headers: { "X-Total": { required: true, schema: { type: "integer" } } } },
          ),
          400: error,
        },
      },
      post: {
        operationId: "addMember",
        security,
        requestBody: { required: true, ...json(ref("Member")) },
        responses: { 201: reply(ref("Member")), 400: error, 401: error },
      },
    },
    "/members/{id}": {
      parameters: [id],
      get: { operationId: "getMember", responses: { 200: reply(ref("Member")), 404: error } },
      delete: { operationId: "removeMember", security, responses: { 204: { description: "Gone" }, "4XX": error } },
    },
    "/loans": {
      get: {
        operationId: "listLoans",
        security,
        parameters: [{ name: "state", in: "query", schema: { enum: ["open", "late", "returned"] } }],
        responses: {
          200: {
            description: "The loans",
            content: Object.fromEntries(
              ["application/json", "text/csv"].map((type) => [type, { schema: { type: "array", items: ref("Loan") } }]),
            ),
          },
          default: error,
        },
      },
    },
  },
  components: {
    securitySchemes: { bearer: { type: "http", scheme: "bearer" } },
    schemas: {
      Member: object({
        id: { type: "string", format: "uuid", readOnly: true },
        name: { type: "string", minLength: 1, maxLength: 20 },
        age: { type: "integer", minimum: 12 },
        pin: { type: "string", writeOnly: true },
      }),
      Loan: object({ title: { type: "string" }, due: { type: "string", format: "date" } }),
    },
  },
});

export function library(...faults) {
  const has = (fault) => faults.includes(fault);
  const first = { id: "7d444840-9dc0-41d1-b245-5ffdce74fad2", name: "Ada", age: 36, pin: "1234" };
  const members = new Map([[first.id, first]]);
  const shown = ({ id, name, age }) => ({ id, name, age });
  const refuse = (response, status) => response.status(status).json({ message: "No" });
  const guard = (request, response, next) =>
    request.get("authorization") === `Bearer ${TOKEN}` ? next() : refuse(response, 401);
  const app = express();

  app.get("/members", ({ query: { limit = "20" } }, response) => {
    const most = has("refuses a bound") ? 49 : 50;
    if (!/^\d+$/.test(limit) || limit < 1 || limit > most) return refuse(response, 400);
    if (!has("lacks a header")) response.set("x-total", members.size);
    response.json([...members.values()].slice(0, limit).map(shown));
  });

  app.post("/members", guard, express.json(), ({ body }, response) => {
    const { name, age, pin } = body ?? {};
    if (has("crashes") && name === undefined && age !== undefined) throw new TypeError("name is undefined");
    const isNamed = typeof name === "string" && name !== "" && [...name].length <= 20;
    const least = has("takes what is invalid") ? 11 : 12;
    if (!isNamed || !Number.isInteger(age) || age < least || typeof pin !== "string") return refuse(response, 400);
    const member = { id: crypto.randomUUID(), name, age: Math.max(age, 12), pin };
    members.set(member.id, member);
    response.status(201).json(has("leaks a writeOnly property") ? member : shown(member));
  });

  app.get("/members/:id", ({ params }, response) => {
    const member = members.get(params.id);
    if (!member) return has("sends another media type") ? response.status(404).send("No") : refuse(response, 404);
    response.json({ ...shown(member), age: has("sends another type") ? `${member.age}` : member.age });
  });

  app.delete("/members/:id", guard, ({ params }, response) => {
    if (!members.delete(params.id)) return refuse(response, 404);
    response.status(has("sends another status") ? 200 : 204).end();
  });

  app.get("/loans", has("needs no credential") ? [] : guard, (request, response) => {
    if (!["open", "late", "returned"].includes(request.query.state ?? "open")) return refuse(response, 400);
    if (request.accepts("json")) return response.json([{ title: "Emma", due: "2030-01-31" }]);
    response.type("csv").send(`title,due\r\nEmma,${has("breaks one format") ? "31/01/2030" : "2030-01-31"}\r\n`);
  });

  return app.use((failure, _request, response, _next) => refuse(response, failure.status ?? 500));
}
