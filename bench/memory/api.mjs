const object = (properties) => ({ type: "object", properties });
const binary = { type: "string", format: "binary" };
const record = object({ id: { type: "integer" }, name: { type: "string" } });
const content = (schema, ...types) => Object.fromEntries(types.map((type) => [type, { schema }]));
const answers = (declared) => ({ 200: { description: "Done", content: declared } });
const size = answers(content(object({ size: { type: "integer" } }), "application/json"));
const records = content(record, "application/json", "application/cbor", "application/yaml", "application/xml");
const parameters = [{ name: "size", in: "query", required: true, schema: { type: "integer" } }];

export const document = {
  openapi: "3.2.0",
  info: { title: "Memory", version: "1.0.0" },
  paths: {
    "/binary": {
      put: {
        operationId: "putBinary",
        requestBody: { required: true, content: content(binary, "application/octet-stream") },
        responses: size,
      },
      get: { operationId: "getBinary", parameters, responses: answers(content(binary, "application/octet-stream")) },
    },
    "/form": {
      post: {
        operationId: "postForm",
        requestBody: { required: true, content: content(object({ file: binary }), "multipart/form-data") },
        responses: size,
      },
    },
    "/record": {
      post: {
        operationId: "postRecord",
        requestBody: { required: true, content: records },
        responses: answers(records),
      },
    },
    "/events": { get: { operationId: "getEvents", responses: answers(content(record, "text/event-stream")) } },
    "/slow": { get: { operationId: "getSlow", responses: size } },
  },
};

export function* chunksOf(total) {
  for (let left = total; left > 0; left -= 65536) yield Buffer.alloc(Math.min(left, 65536), "x");
}
