// Awkward names and text in every position at once, from a generated client to a generated server and back.
import { content, generateClient, integer, object, parameter, string } from "../support/client.js";
import { generateServer, serve } from "../support/server.js";

const NAMES =
  `options create delete default constructor __proto__ toString then shapes validators key definition json out
  value createApi createClient Response File response`.split(/\s+/);
const TEXT = `*/ \`\${process.exit(9)}\` \u2028 \u2029 \\ " '`;

const own = (name, value) => Object.fromEntries([[name, value]]);
const byName = (make) => Object.fromEntries(NAMES.map((name) => [name, make(name)]));

function pathItem(name) {
  const body = content({ $ref: `#/components/schemas/${name}` });
  return {
    post: {
      operationId: name,
      tags: [name],
      description: TEXT,
      parameters: [parameter("path", name, integer), parameter("query", name, string)],
      requestBody: body,
      responses: { 200: { description: TEXT, ...body } },
    },
  };
}

const document = {
  paths: Object.fromEntries(NAMES.map((name) => [`/${name}/{${name}}`, pathItem(name)])),
  components: {
    schemas: byName((name) => object(own(name, { enum: [name, TEXT], description: TEXT }), [name])),
  },
};

let client;
beforeAll(async () => {
  const [{ createApi }, { createClient }] = await Promise.all([generateServer(document), generateClient(document)]);
  const handlers = byName((name) => ({ path, query, body }) => ({
    status: 200,
    headers: { "x-seen": `${path[name] + 1} ${query[name]}` },
    body,
  }));
  client = createClient({ baseUrl: await serve(createApi({ handlers })) });
});

test.each(NAMES)("%s works as an operation, a schema, a property, a parameter and a value", async (name) => {
  const call = (value) => client[name]({ path: own(name, 1), query: own(name, name), body: own(name, value) });
  const { body, response } = await call(TEXT);
  expect(Object.entries(body)).toEqual([[name, TEXT]]);
  expect(response.headers.get("x-seen")).toBe(`2 ${name}`);
  expect((await call(name)).status).toBe(200);
  expect((await call("other")).status).toBe(400);
});
