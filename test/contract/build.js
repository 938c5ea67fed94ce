// Shorthands for writing cases, and the document and handlers that a list of cases implies.
/** The files in `cases/`. */
export const PARTS = ["routing", "parameters", "bodies", "replies", "security", "negotiation", "formats", "streams"];

export const string = { type: "string" };
export const integer = { type: "integer" };
export const number = { type: "number" };
export const boolean = { type: "boolean" };
export const array = (items, more) => ({ type: "array", items, ...more });
export const object = (properties, required, more) => ({
  type: "object",
  properties,
  ...(required && { required }),
  ...more,
});
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const param = (place, name, schema, more) => ({
  name,
  in: place,
  ...(place === "path" && { required: true }),
  ...(schema && { schema }),
  ...more,
});
export const content = (schema, ...types) => Object.fromEntries(types.map((type) => [type, { schema }]));
export const takes = (schema, ...types) => ({ required: true, content: content(schema, ...types) });
export const gives = (schema, ...types) => ({ description: "A reply", content: content(schema, ...types) });
export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
export const JSON_ = "application/json";
export const CBOR = "application/cbor";

/** A multipart request from [name, data, { filename, type }] parts. */
export function multipart(...parts) {
  const chunks = parts.flatMap(([name, data, { filename, type } = {}]) => [
    `--cut\r\nContent-Disposition: form-data; name="${name}"${filename ? `; filename="${filename}"` : ""}\r\n${type ? `Content-Type: ${type}\r\n` : ""}\r\n`,
    data,
    "\r\n",
  ]);
  return {
    as: "multipart/form-data; boundary=cut",
    body: Buffer.concat([...chunks, "--cut--\r\n"].map((chunk) => Buffer.from(chunk))),
  };
}

const anything = { type: "object", additionalProperties: true };

export function documentOf({ operations, components, openapi = "3.1.0" }) {
  const paths = {};
  for (const { route, handler, options, cases, ...operation } of operations) {
    const [method, path] = route.split(" ");
    paths[path] ??= {};
    paths[path][method.toLowerCase()] = { responses: { 200: gives(anything, JSON_) }, ...operation };
  }
  return { openapi, info: { title: "Contract", version: "1.0.0" }, paths, components };
}

/** The rows of `test.each` for a file of cases: title, operation and case. */
export const casesOf = ({ operations }) =>
  operations.flatMap((operation) => Object.entries(operation.cases).map(([title, one]) => [title, operation, one]));

/** What a handler received, as JSON can carry it. */
export async function shown(value) {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString("hex") };
  if (value instanceof Blob)
    return { file: value.name, type: value.type, hex: Buffer.from(await value.arrayBuffer()).toString("hex") };
  if (Array.isArray(value)) return Promise.all(value.map(shown));
  if (Symbol.asyncIterator in value) {
    const items = [];
    for await (const item of value) items.push(item);
    return items[0] instanceof Uint8Array ? shown(Buffer.concat(items)) : shown(items);
  }
  if (value instanceof Date || value instanceof Map || value instanceof Set)
    return { unexpected: value.constructor.name };
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, item]) => [key, await shown(item)])),
  );
}

/** The options for `createApi`. An operation without a handler of its own echoes what it received. */
export function optionsOf({ operations, security }) {
  const echo =
    (name) =>
    async ({ path, query, headers, cookies, body, auth }) => ({
      status: 200,
      body: await shown({ name, path, query, headers, cookies, body, auth }),
    });
  return {
    security,
    onError() {},
    handlers: Object.fromEntries(
      operations.map(({ operationId, handler }) => [operationId, handler ?? echo(operationId)]),
    ),
    operations: Object.fromEntries(
      operations.filter(({ options }) => options).map(({ operationId, options }) => [operationId, options]),
    ),
  };
}
