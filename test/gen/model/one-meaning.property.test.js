// Validators, shapes, writers and types, on both sides, must agree on what a schema means.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { jsonView } from "../../../runtime/data/json-view.js";
import { content, generateClient } from "../../support/client.js";
import { compileErrors } from "../../support/compile.js";
import { asJson, send } from "../../support/operations.js";
import { assertProperty } from "../../support/property.js";
import { generateServer, serve } from "../../support/server.js";
import { SchemaDrawer, SECRET } from "./drawn-schemas.js";

const MEDIA_TYPES = ["application/json", "application/cbor", "application/yaml"];
const [SCHEMAS, VALUES, MUTATIONS] = [16, 3, 4];
const STRANGERS = [null, -1, 1, "x", "y1", "two", "not base64!", true, [], {}, { w: "x1" }];

/** Generates both sides of a document in which each schema is sent and returned. */
async function bothSides(drawer, drawn) {
  const paths = drawn.map(({ schema }, at) => {
    const requestBody = { required: true, ...content(schema, ...MEDIA_TYPES) };
    const responses = { 200: { description: "It", ...content(schema, ...MEDIA_TYPES) } };
    return [`/${at}`, { post: { operationId: `echo${at}`, requestBody, responses } }];
  });
  const document = { openapi: "3.2.0", paths: Object.fromEntries(paths), components: { schemas: drawer.components } };
  const [{ createApi }, { createClient, folder }] = await Promise.all([
    generateServer(document),
    generateClient(document),
  ]);
  const exchange = {};
  const handler = ({ body }) => {
    exchange.received = body;
    return { status: 200, body: exchange.reply };
  };
  const handlers = Object.fromEntries(drawn.map((_, at) => [`echo${at}`, handler]));
  const url = await serve(createApi({ handlers }));
  return { url, client: createClient({ baseUrl: url }), exchange, folder };
}

/** The value with one part replaced, removed or added. */
function mutated(value, drawer) {
  const names = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (names.length === 0 || drawer.below(6) === 0) return drawer.pick(STRANGERS);
  const name = drawer.pick(names);
  if (Array.isArray(value)) return value.with(name, mutated(value[name], drawer));
  const { [name]: field, ...others } = value;
  const added = { [drawer.pick(["a", "d", "k3", "extra"])]: drawer.pick(STRANGERS), ...value };
  return drawer.pick([others, added, ...Array(3).fill({ ...others, [name]: mutated(field, drawer) })]);
}

function isBase64(text) {
  try {
    return atob(text) !== undefined;
  } catch {
    return false;
  }
}

const literal = (value) =>
  JSON.stringify(value, (_, field) => (field instanceof Uint8Array ? "<bytes>" : field)).replaceAll(
    '"<bytes>"',
    "new Uint8Array()",
  );

/** Jest tells apart the arrays of two realms, and bytes from a `Buffer`. */
const comparable = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, field) => (ArrayBuffer.isView(field) ? { bytes: [...field] } : field)) ?? '"nothing"',
  );

test(
  "a value keeps one meaning from client to handler and back, in every format and in its type",
  () =>
    assertProperty(
      fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), async (seed) => {
        const drawer = new SchemaDrawer(seed);
        const drawn = Array.from({ length: SCHEMAS }, () => drawer.any(1 + drawer.below(3)));
        const { url, client, exchange, folder } = await bothSides(drawer, drawn);
        const ajv = new Ajv2020({ strict: false, formats: { byte: isBase64 } });
        const samples = ['import type { Client } from "./client/index.js";', "declare const client: Client;"];

        for (const [at, { schema, plain, draw }] of drawn.entries()) {
          const isValid = ajv.compile({ ...plain("request"), $defs: drawer.definitions.request });
          const check = (step, actual, expected) =>
            expect({ step, schema, value: comparable(actual) }).toEqual({ step, schema, value: comparable(expected) });

          for (const { whole, row, request, response } of Array.from({ length: VALUES }, draw)) {
            exchange.reply = row;
            for (const mediaType of MEDIA_TYPES) {
              const result = await client[`echo${at}`]({ body: whole }, { contentType: mediaType, accept: mediaType });
              check(`the reply in ${mediaType}`, [result.status, result.body], [200, response]);
              check(`the request in ${mediaType}`, exchange.received, request);
            }
            const raw = await send(url, `POST /${at}`, asJson(jsonView(whole)));
            check("a request that has its readOnly properties", exchange.received, request);
            expect(raw.text).not.toContain(SECRET);

            for (const value of Array.from({ length: MUTATIONS }, () => mutated(jsonView(whole), drawer))) {
              const { status } = await send(url, `POST /${at}`, asJson(value));
              check(`the verdict on ${JSON.stringify(value)}`, status, isValid(value) ? 200 : 400);
            }
            const typed = `unwrap(await client.echo${at}({ body: ${literal(request)} }))`;
            samples.push(`{ let body = ${typed}; body = ${literal(response)}; void body; }`);
          }
        }
        samples.unshift('import { unwrap } from "./client/index.js";');
        writeFileSync(join(folder, "../samples.ts"), samples.join("\n"));
        expect(compileErrors(join(folder, "../samples.ts"))).toEqual([]);
      }),
      2,
    ),
  240_000,
);
