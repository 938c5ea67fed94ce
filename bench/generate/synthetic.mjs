/** A document whose schemas grow with its operations, all differ, and form one great cycle. */
export function syntheticDocument(operations) {
  const resources = operations / 4;
  const ref = (index) => ({ $ref: `#/components/schemas/Thing${index % resources}` });
  const json = (schema) => ({ content: { "application/json": { schema } } });
  const ok = (schema) => ({ 200: { description: "Done", ...json(schema) } });
  const paths = {};
  const schemas = {};
  for (let index = 0; index < resources; index++) {
    const limit = { name: "limit", in: "query", schema: { type: "integer", maximum: index + 1 } };
    const requestBody = { required: true, ...json(ref(index)) };
    paths[`/things${index}`] = {
      get: { operationId: `list${index}`, parameters: [limit], responses: ok({ type: "array", items: ref(index) }) },
      post: { operationId: `add${index}`, requestBody, responses: ok(ref(index)) },
    };
    paths[`/things${index}/{id}`] = {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "string" } }],
      get: { operationId: `get${index}`, responses: ok(ref(index)) },
      put: { operationId: `replace${index}`, requestBody, responses: ok(ref(index)) },
    };
    schemas[`Thing${index}`] = {
      type: "object",
      required: ["id", "kind"],
      properties: {
        id: { type: "string", format: "uuid", readOnly: true },
        kind: { const: `thing${index}` },
        name: { type: "string", maxLength: index + 1 },
        details: { type: "object", properties: { [`note${index}`]: { type: ["string", "null"] } } },
        next: ref(index + 1),
        related: { type: "array", items: { oneOf: [ref(index + 2), ref(index + 3)] } },
      },
    };
  }
  return { openapi: "3.1.0", info: { title: "Things", version: "1.0.0" }, paths, components: { schemas } };
}
