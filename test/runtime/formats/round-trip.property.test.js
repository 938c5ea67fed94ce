import { inspect } from "node:util";
import fc from "fast-check";
import { shapeOf } from "../../../gen/emit/shapes/index.js";
import { revive } from "../../../runtime/data/revive.js";
import { assertProperty } from "../../support/property.js";
import { generateServer, serve } from "../../support/server.js";
import { FORMATS } from "./formats.js";
import { sampleSchemas } from "./random-schemas.js";
import { contextOf, mirrorPaths, modelOf } from "./support.js";

const TYPES = {
  anything: ["application/json", "application/cbor", "application/msgpack", "application/yaml"],
  xml: ["application/xml", "application/json"],
  table: ["text/csv", "application/json"],
  form: ["application/x-www-form-urlencoded", "application/json"],
};
const SEQUENCES = ["application/jsonl", "application/json-seq", "application/cbor-seq"];
const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 4 });

// Not `toEqual`, which takes a field named "constructor" for the class.
const shown = (value) => inspect(value, { depth: null, sorted: true, maxStringLength: null, compact: false });

function documentOf(samples, types) {
  const bodies = samples.map(({ schema }) => Object.fromEntries(types.map((type) => [type, schema])));
  return { openapi: "3.2.0", paths: mirrorPaths(bodies) };
}

/** Random values of each schema, with the context for reading and writing them. */
function casesOf(samples, api, valuesOf = (values) => values) {
  const cases = samples.map(({ schema, values }, index) => {
    const [content] = api.operations.find(({ name }) => name === `mirror${index}`).requestBody.content;
    const context = contextOf(shapeOf(api.resolve(content.schema, "request")), { bigint: true });
    const described = { index, context, [fc.toStringMethod]: () => JSON.stringify(schema) };
    return fc.tuple(fc.constant(described), valuesOf(values));
  });
  return fc.oneof(...cases);
}

async function loaded(kind, count, valuesOf) {
  const samples = sampleSchemas(kind, count);
  return casesOf(samples, await modelOf(documentOf(samples, ["application/json"]), { int64: "bigint" }), valuesOf);
}

describe("a value comes back equal", () => {
  test.each([
    ...TYPES.anything.map((type) => [type, "anything"]),
    ["application/xml", "xml"],
    ["text/csv", "table"],
    ["application/x-www-form-urlencoded", "form"],
    ["multipart/form-data", "form"],
  ])("from %s", async (type, kind) => {
    const { write, read } = FORMATS[type];
    const property = fc.asyncProperty(await loaded(kind, 40), chunkSizes, async ([{ context }, value], sizes) => {
      const back = await read(await write(value, context), context, sizes);
      expect(shown(revive(back, context.shape))).toBe(shown(value));
    });
    await assertProperty(property, 150);
  });

  test.each(SEQUENCES)("from %s, however it is cut into chunks", async (type) => {
    const { write, read } = FORMATS[type];
    const cases = await loaded("anything", 15, (values) => fc.array(values, { maxLength: 3 }));
    const property = fc.asyncProperty(cases, chunkSizes, async ([{ context }, items], sizes) => {
      const back = await read(write(items, context), context, sizes);
      expect(shown(back.map((item) => revive(item, context.shape)))).toBe(shown(items));
    });
    await assertProperty(property, 50);
  });

  test("from an event stream, however it is cut into chunks", async () => {
    const { write, read } = FORMATS["text/event-stream"];
    const line = fc.string({ unit: fc.constantFrom(..." :aé\ufeff") });
    const data = fc.array(line, { minLength: 1 }).map((lines) => lines.join("\n"));
    const event = fc.record(
      { data, event: line, id: line, retry: fc.nat() },
      { requiredKeys: ["data"], noNullPrototype: true },
    );
    const ending = fc.constantFrom("\n", "\r", "\r\n");
    const property = fc.asyncProperty(fc.array(event), ending, chunkSizes, async (events, lineEnd, sizes) => {
      const text = Buffer.from(write(events, contextOf())).toString().replaceAll("\n", lineEnd);
      expect(await read(text, contextOf(), sizes)).toEqual(events);
    });
    await assertProperty(property, 100);
  });
});

test.each(Object.keys(TYPES))(
  "a generated server takes a value (%s) in one format and gives it back in another",
  async (kind) => {
    const samples = sampleSchemas(kind, 6);
    const { createApi, api } = await generateServer(documentOf(samples, TYPES[kind]), { int64: "bigint" });
    const handlers = Object.fromEntries(
      api.operations.map(({ name }) => [name, ({ body }) => ({ status: 200, body })]),
    );
    const url = await serve(createApi({ handlers, validateResponses: true }));
    const types = fc.constantFrom(...TYPES[kind]);
    const property = fc.asyncProperty(
      casesOf(samples, api),
      types,
      types,
      async ([{ index, context }, value], from, to) => {
        const body = FORMATS[from].write(value, context);
        const response = await fetch(`${url}/${index}`, {
          method: "POST",
          headers: { "content-type": from, accept: to },
          body,
        });
        const reply = Uint8Array.from(await response.bytes());
        expect(response.ok || Buffer.from(reply).toString()).toBe(true);
        expect(shown(revive(FORMATS[to].read(reply, context), context.shape))).toBe(shown(value));
      },
    );
    await assertProperty(property, 40);
  },
);
