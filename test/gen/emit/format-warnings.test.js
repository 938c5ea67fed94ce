import { warnOfFormatLimits } from "../../../gen/emit/warnings/formats.js";
import { array, integer, mirrorPaths, modelOf, object, string } from "../../runtime/formats/support.js";

const FORM = "application/x-www-form-urlencoded";
const maybeText = { type: ["string", "null"] };
const textOrNumber = { type: ["string", "number"] };
const attribute = (schema) => ({ ...schema, xml: { nodeType: "attribute" } });

async function warningsOf(type, ...schemas) {
  const content = (schema) => ({ [type]: { schema } });
  const paths = mirrorPaths(schemas.map(() => ({})));
  for (const [index, { post }] of Object.values(paths).entries()) {
    Object.assign(post, { requestBody: { content: content(schemas[index]) }, responses: { 204: { description: "" } } });
  }
  const warnings = [];
  const components = {
    schemas: { Tree: object({ id: attribute({}), children: array({ $ref: "#/components/schemas/Tree" }) }) },
  };
  warnOfFormatLimits(await modelOf({ paths, components }), (_, { code, message }) =>
    warnings.push(`${code}: ${message.split(": ").at(-1)}`),
  );
  return warnings;
}

test.each([
  ["text/csv", array(object({ a: array(string), b: object({}), c: integer })), 'csv-nesting: "a", "b"'],
  ["text/csv", array(object({ a: maybeText, b: maybeText }, { required: ["a"] })), 'format-null: "b"'],
  ["text/csv", array({ type: "object" }), "format-untyped: undeclared properties"],
  ["application/xml", object({ a: attribute(maybeText), b: maybeText }), 'format-null: "a"'],
  ["application/xml", array(object({ a: attribute(textOrNumber), b: textOrNumber })), 'format-ambiguous: "a"'],
  ["application/xml", object({ a: attribute(array(string)) }), 'xml-structure: "a"'],
  [FORM, object({ a: array(textOrNumber), b: { anyOf: [{ const: "all" }, integer] } }), 'format-ambiguous: "a"'],
])("%s warns of what it would change (%#)", async (type, schema, expected) => {
  expect(await warningsOf(type, schema)).toEqual([`${expected} (${type} in mirror0).`]);
});

test("a schema that operations share is reported once", async () => {
  const tree = { $ref: "#/components/schemas/Tree" };
  expect(await warningsOf("application/xml", tree, tree)).toEqual([
    'format-untyped: "id" (application/xml in mirror0).',
  ]);
});

test.each(["application/json", "application/yaml", "application/xml"])(
  "%s carries null, unions and nesting",
  async (type) => {
    expect(await warningsOf(type, object({ a: maybeText, b: array(textOrNumber), c: {} }))).toEqual([]);
  },
);
