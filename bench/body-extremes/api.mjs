// The API under test: one operation for each schema, which takes a list in any format and can send it back in any.

export const MEDIA_TYPES = {
  json: "application/json",
  cbor: "application/cbor",
  msgpack: "application/msgpack",
  yaml: "application/yaml",
  xml: "application/xml",
  csv: "text/csv",
  html: "text/html",
  form: "application/x-www-form-urlencoded",
  multipart: "multipart/form-data",
  "json-lines": "application/jsonl",
  "json-seq": "application/json-seq",
  "cbor-seq": "application/cbor-seq",
  "event-stream": "text/event-stream",
};
export const isSequence = (format) => /lines|seq|stream/.test(format);
/** These carry only objects, so the list is their field `items`. */
export const hasFields = (format) => format === "form" || format === "multipart";

const [string, integer] = [{ type: "string" }, { type: "integer" }];
const list = (items, more) => ({ type: "array", items, ...more });
const object = (properties, more) => ({ type: "object", properties, ...more });
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const TREE = { $ref: "#/components/schemas/Tree" };

const book = (id) => ({ id, title: `A history of rivers, volume ${id}`, price: id / 4, inStock: id % 2 === 0 });

/** For each operation, its schema and how to make an item of it from the parts that a recipe draws. */
export const OPERATIONS = {
  ordinary: {
    schema: list(object({ id: integer, title: string, price: { type: "number" }, inStock: { type: "boolean" } })),
    item: (_, index) => book(index),
  },
  anything: { schema: list({}), item: (parts) => parts.value() },
  unique: { schema: list({}, { uniqueItems: true }), item: (parts, index) => parts.value(index) },
  rows: { schema: list(object({}, { additionalProperties: integer })), item: (parts) => parts.record(() => 1) },
  uniqueRows: {
    schema: list(object({ id: integer }, { additionalProperties: true }), { uniqueItems: true }),
    item: (parts, id) => ({ id, ...parts.record(parts.leaf) }),
  },
  namedLists: {
    schema: list(object({}, { additionalProperties: list(integer) })),
    item: (parts) => parts.record(() => parts.list(() => 1)),
  },
  bytes: { schema: list({ type: "string", format: "byte" }), item: () => "" },
  files: { schema: list({ type: "string", format: "binary" }), item: () => "" },
  int64: { schema: list({ type: "integer", format: "int64" }), item: () => 1 },
  patterns: {
    schema: list({
      type: "object",
      patternProperties: Object.fromEntries(times(10, (at) => [`^[\\w ]*${at}?$`, { pattern: "^[a-z]*$" }])),
    }),
    item: (parts) => parts.record(parts.leaf),
  },
  taggedUnion: {
    schema: list({
      oneOf: times(50, (at) => object({ k: { const: `${at}` }, [`p${at}`]: integer }, { required: ["k"] })),
    }),
    item: (parts, index) => ({ k: `${49 - (index % 2)}`, ...parts.extras() }),
  },
  untaggedUnion: {
    schema: list({ oneOf: times(60, (at) => object({ [`p${at}`]: integer, v: string }, { required: [`p${at}`] })) }),
    item: (parts) => ({ p59: 1, ...parts.extras() }),
  },
  looseUnion: {
    schema: list({ anyOf: times(60, (at) => object({ [`p${at}`]: integer, v: string })) }),
    item: (parts, index) => ({ ...(index % 2 && { p59: 1 }), ...parts.extras() }),
  },
  overlappingUnion: {
    schema: list({
      anyOf: times(60, (at) =>
        object({ [`p${at}`]: integer, v: { ...integer, maximum: at } }, { additionalProperties: true }),
      ),
    }),
    item: (parts) => ({ v: 0, ...parts.extras() }),
  },
  unionOfLists: {
    schema: list({ anyOf: times(60, (at) => list({ ...integer, maximum: at })) }),
    item: (parts) => [...parts.list(() => 0), 59],
  },
  nestedUnion: { schema: list(TREE), item: (parts) => parts.nest((a) => ({ a }), {}) },
};

function contentFor(name, formats) {
  const schema = { $ref: `#/components/schemas/${name}` };
  const items = { $ref: `${schema.$ref}/items` };
  const mediaOf = (format) => {
    if (format === "event-stream") return { itemSchema: object({ data: items }) };
    if (isSequence(format)) return { itemSchema: items };
    return { schema: hasFields(format) ? object({ items: schema }) : schema };
  };
  return Object.fromEntries(formats.map((format) => [MEDIA_TYPES[format], mediaOf(format)]));
}

export const INPUTS = Object.keys(MEDIA_TYPES).filter((format) => format !== "html");
export const OUTPUTS = Object.keys(MEDIA_TYPES);

const pathOf = (operationId) => {
  const responses = {
    200: { description: "The list", content: contentFor(operationId, OUTPUTS) },
    204: { description: "Read" },
  };
  return [
    `/${operationId}`,
    { post: { operationId, requestBody: { content: contentFor(operationId, INPUTS) }, responses } },
  ];
};

export const DOCUMENT = {
  openapi: "3.2.0",
  info: { title: "Extremes", version: "1.0.0" },
  paths: Object.fromEntries(Object.keys(OPERATIONS).map(pathOf)),
  components: {
    schemas: {
      ...Object.fromEntries(Object.entries(OPERATIONS).map(([name, { schema }]) => [name, schema])),
      Tree: { anyOf: times(3, (at) => object({ a: TREE }, { minProperties: 2 - at })) },
    },
  },
};
