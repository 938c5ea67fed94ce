import fc from "fast-check";
import { diffDocuments } from "../../../gen/diff/index.js";
import { subschemas } from "../../../gen/model/schema/schema-index.js";
import { DiagnosticError } from "../../../gen/support/diagnostic.js";
import { api, json, load, ref } from "../../support/documents.js";
import { assertProperty } from "../../support/property.js";

const WHOLE = api({
  servers: [{ url: "/{v}", variables: { v: { default: "1" } } }],
  security: [{ key: [] }],
  paths: {
    "/a/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer", default: 1 } }],
      post: {
        tags: ["a"],
        parameters: [{ name: "f", in: "formData", type: "array", items: { type: "string" } }],
        requestBody: {
          content: {
            "multipart/form-data": {
              schema: ref("Pet"),
              encoding: { a: { style: "form" } },
              examples: { a: { value: 1 } },
            },
          },
        },
        responses: {
          200: { headers: { A: { schema: {} } }, ...json({ anyOf: [ref("Cat"), ref("Dog")], nullable: true }) },
        },
        callbacks: { done: { url: { post: {} } } },
      },
    },
  },
  components: {
    securitySchemes: { key: { type: "apiKey", in: "query", name: "k" } },
    schemas: {
      Pet: {
        properties: { kind: { enum: ["Cat", "d"] } },
        discriminator: { propertyName: "kind", mapping: { d: "Dog" } },
      },
      Cat: { allOf: [ref("Pet"), { required: ["a"], properties: { a: { pattern: "a", xml: { name: "a" } } } }] },
      Dog: { allOf: [ref("Pet")], properties: { pack: { items: ref("Dog"), default: [] } } },
      Any: { oneOf: [ref("Cat"), ref("Dog")], discriminator: { propertyName: "kind" } },
    },
  },
});

const KEYS =
  "$ref $id $dynamicRef $dynamicAnchor allOf oneOf anyOf not discriminator nullable type enum default items".split(" ");
const VALUES = [null, true, 0, "", "a", "#", "#a", "#/paths", "array", [], {}, [null], [[]], { propertyName: "kind" }];
const references = ["Pet", "Cat", "Dog", "Any"].flatMap((name) => [ref(name), [ref(name)], ref(name).$ref]);
const damage = fc.record({
  where: fc.nat(),
  key: fc.oneof(fc.nat(), fc.constantFrom(...KEYS)),
  value: fc.constantFrom(...VALUES, ...references),
});

const containersOf = (value) =>
  typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(containersOf)] : [];

function damaged(damages) {
  const document = structuredClone(WHOLE);
  for (const { where, key, value } of damages) {
    const containers = containersOf(document);
    const container = containers[where % containers.length];
    const keys = Object.keys(container);
    container[typeof key === "string" ? key : keys[key % keys.length]] = structuredClone(value);
  }
  return document;
}

function expectGuarantees(schema, named, open = []) {
  if (typeof schema === "boolean") return;
  if (open.includes(schema)) throw new Error("A schema applies itself to the same value");
  if (schema.$ref !== undefined) expectGuarantees(named.get(schema.$ref), named, [...open, schema]);
  for (const part of [schema.allOf, schema.oneOf, schema.anyOf, schema.not].flat())
    if (part) expectGuarantees(part, named, [...open, schema]);
  if (schema.discriminator) {
    const { mapping, defaultMapping } = schema.discriminator;
    const selected = new Set([...Object.values(mapping), defaultMapping ?? []].flat());
    expect([...selected].sort()).toEqual([...(schema.oneOf ?? schema.anyOf).keys()]);
  }
}

test("a damaged document is refused with places, or loads with every guarantee and equals itself", () =>
  assertProperty(
    fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 5 }), async (damages) => {
      const loaded = await load(damaged(damages)).catch((error) => {
        if (!(error instanceof DiagnosticError)) throw error;
        expect(error.diagnostics.every(({ place, remedy }) => place && remedy)).toBe(true);
      });
      if (!loaded) return;
      const schemas = new Set(loaded.document.schemas.values());
      for (const schema of schemas) {
        expectGuarantees(schema, loaded.document.schemas);
        if (typeof schema === "object") for (const child of subschemas(schema)) schemas.add(child);
      }
      expect(diffDocuments(loaded, loaded).changes).toEqual([]);
    }),
  ));
