// What XML, CSV and YAML need of generated shapes and validators in order to read and write text.
import { send } from "../../support/operations.js";
import { generateServer, serve } from "../../support/server.js";
import { array, integer, object, string } from "./support.js";

const [JSON_TYPE, XML, CSV, YAML] = ["application/json", "application/xml", "text/csv", "application/yaml"];
const HEADLESS = "text/csv; header=absent";

const SCHEMAS = {
  codes: { oneOf: [object({ v: { ...string, pattern: "^0" } }), object({ v: { ...integer, minimum: 10 } })] },
  either: { anyOf: [object({ v: string }), object({ v: integer })] },
  placed: {
    oneOf: [
      object({ v: { ...integer, maximum: 9 } }),
      object({ v: { ...integer, minimum: 10, xml: { attribute: true } } }),
    ],
  },
  times: object({ at: { ...string, format: "date-time" }, note: { ...string, minLength: 1 } }),
  points: object({ x: integer, y: integer }),
};
const pathOf = ([operationId, item]) => {
  const types = [JSON_TYPE, XML, operationId === "points" ? HEADLESS : CSV, YAML];
  const content = Object.fromEntries(types.map((type) => [type, { schema: array(item) }]));
  return [
    `/${operationId}`,
    { post: { operationId, requestBody: { content }, responses: { 200: { description: "The body", content } } } },
  ];
};
const { createApi } = await generateServer({ paths: Object.fromEntries(Object.entries(SCHEMAS).map(pathOf)) });
const echo = ({ body }) => ({ status: 200, body });
const url = await serve(createApi({ handlers: Object.fromEntries(Object.keys(SCHEMAS).map((name) => [name, echo])) }));
const post = (name, type, body, accept = JSON_TYPE) =>
  send(url, `POST /${name}`, { headers: { "content-type": type, accept }, body });

test.each([
  [XML, "<r><i><v>007</v></i><i><v>12</v></i></r>"],
  [CSV, "v\n007\n12\n"],
  [YAML, "- v: 007\n- v: 12\n"],
])("%s is read as the branch under which it is valid", async (type, body) => {
  expect((await post("codes", type, body)).json).toEqual([{ v: "007" }, { v: 12 }]);
});

test.each([XML, CSV, YAML])("%s keeps apart two values that are valid under different branches", async (type) => {
  const value = [{ v: "7" }, { v: 7 }];
  const { text } = await post("either", JSON_TYPE, JSON.stringify(value), type);
  expect((await post("either", type, text)).json).toEqual(value);
});

test("XML is laid out by the branch that validates the value", async () => {
  const { text } = await post("placed", JSON_TYPE, '[{"v":1},{"v":12}]', XML);
  expect(text).toContain('<item><v>1</v></item><item v="12"/>');
  expect((await post("placed", XML, text)).json).toEqual([{ v: 1 }, { v: 12 }]);
});

test.each([
  [XML, "<r><i><at>\n  2024-01-02T03:04:05Z\n</at><note> a </note></i><i/></r>"],
  [CSV, 'at,note\n 2024-01-02T03:04:05Z , a \n"",""\n'],
])("in %s, white space around a formatted string is padding", async (type, body) => {
  expect((await post("times", type, body)).json).toEqual([{ at: "2024-01-02T03:04:05Z", note: " a " }, {}]);
});

test("a declared header=absent holds for the reply, and for a request that does not repeat it", async () => {
  expect((await post("points", CSV, "1,2\n", CSV)).text).toBe("1,2\r\n");
});
