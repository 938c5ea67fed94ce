// Whatever a generated client writes, its own server reads as the same value. The client may refuse to write it.
import fc from "fast-check";
import { toFetch } from "../../../../runtime/server/hosts/fetch.js";
import {
  array,
  baseUrl,
  boolean,
  generateClient,
  integer,
  number,
  object,
  operation,
  parameter,
  string,
} from "../../../support/client.js";
import { assertProperty } from "../../../support/property.js";
import { generateServer } from "../../../support/server.js";

const TROUBLE = [..."a1 ,;.=&+%|/?#[]{}\"'\\\n\r\té€", "%2C", "][", "[]", "[1]", "true", "null"];
const anyText = fc.oneof(
  fc.string({ unit: fc.constantFrom(...TROUBLE), maxLength: 3 }),
  fc.stringMatching(/^[a-z]{1,3}$/),
);
// HTTP itself takes white space off the ends of a header's values, and quotes off a cookie's.
const headerText = anyText.map((text) => text.replace(/^[\s"]+|[\s"]+$/g, ""));

const numbers = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const list = (items, minLength = 1) => fc.array(items, { minLength, maxLength: 3 });
const word = { ...string, enum: ["auto", "7"] };
const words = fc.constantFrom("auto", "7");
const POINT = object({ s: string, n: number, b: boolean });
const point = (text) => record({ s: text, n: numbers, b: fc.boolean() });
const tagged = (kind, size) => object({ kind: { ...string, const: kind }, size }, ["kind"]);

// Where a union also allows a list or an object, a string with their delimiters is the spelling of one.
const undelimited = (text) => text.replace(/^\{|[ ,.|=]/g, "");

/** Each has a schema, and values made of the given text. No two values of one kind are written alike. */
const KINDS = {
  string: [string, (text) => text],
  strings: [array(string), list],
  numbers: [array(number), () => list(numbers)],
  object: [POINT, point],
  "object that may be empty": [POINT, () => fc.constantFrom({}, { n: 1 })],
  map: [
    { type: "object", additionalProperties: string },
    (text) =>
      fc.dictionary(
        text.map((key) => `k${key}`),
        text,
        { minKeys: 1, maxKeys: 2, noNullPrototype: true },
      ),
  ],
  objects: [array(POINT), (text) => list(point(text))],
  nested: [
    object({ tags: array(string), at: POINT, grid: array(array(integer)) }),
    (text) => record({ tags: list(text), at: point(text), grid: list(list(fc.integer())) }),
  ],
  "integer or null": [{ type: ["integer", "null"] }, () => fc.option(fc.integer(), { freq: 3 })],
  "word or number": [
    { anyOf: [word, number] },
    () =>
      fc.oneof(
        words,
        numbers.filter((value) => value !== 7),
      ),
  ],
  "word or object": [{ anyOf: [word, POINT] }, (text) => fc.oneof(words, point(text))],
  "string or object": [{ anyOf: [string, POINT] }, (text) => fc.oneof(text.map(undelimited), point(text))],
  "string or strings": [{ anyOf: [string, array(string)] }, (text) => fc.oneof(text.map(undelimited), list(text, 2))],
  "number or decimal": [
    { anyOf: [number, string] },
    () => fc.oneof(numbers, fc.constantFrom("12345678901234567.89", "007", "1.10", "1e3", "x")),
  ],
  "boolean or string": [{ anyOf: [boolean, string] }, () => fc.constantFrom(true, false, "1", "TRUE", "x")],
  "lists of two types": [
    { anyOf: [array({ ...integer, maximum: 9 }), array(string)] },
    () => fc.constantFrom([1], [1, 2], ["10"], ["1", "10"], ["1", "x"]),
  ],
  "objects that only constraints tell apart": [
    {
      oneOf: [
        object({ id: { ...integer, maximum: 9 }, size: integer }),
        object({ id: { ...integer, minimum: 10 }, size: string }),
      ],
    },
    () => fc.constantFrom({ id: 1, size: 5 }, { id: 10, size: "5" }),
  ],
  "tagged objects": [
    { oneOf: [tagged("text", string), tagged("count", integer)] },
    () => fc.integer().chain((size) => fc.constantFrom({ kind: "text", size: `${size}` }, { kind: "count", size })),
  ],
};

const both = (styles) => styles.flatMap((style) => [false, true].map((explode) => ({ style, explode })));
const DELIMITED = ["spaceDelimited", "pipeDelimited"].map((style) => ({ style, explode: false }));
const IN_QUERY = [...both(["form"]), ...DELIMITED, { style: "deepObject", explode: true }];
const IN_FORM = [
  {},
  { contentType: "application/json" },
  { contentType: "application/json", explode: true },
  ...IN_QUERY.filter(({ style, explode }) => style !== "form" || !explode),
];

const asParameter = (place, group, text) => (how) => ({
  title: `${place} ${JSON.stringify(how)}`,
  text,
  path: place === "path" ? "/{p}" : "",
  declare: (schema) => ({ parameters: [parameter(place, "p", schema, { ...how, required: true })] }),
  group,
});
const asField = (type) => (how) => ({
  title: `${type} ${JSON.stringify(how)}`,
  text: anyText,
  path: "",
  declare: (p) => ({
    requestBody: { required: true, content: { [type]: { schema: object({ p }, ["p"]), encoding: { p: how } } } },
  }),
  group: "body",
});
const PLACES = [
  ...both(["simple", "label", "matrix"]).map(asParameter("path", "path", anyText)),
  ...[...IN_QUERY, { explode: false, allowReserved: true }].map(asParameter("query", "query", anyText)),
  ...both(["simple"]).map(asParameter("header", "headers", headerText)),
  ...both(["form"]).map(asParameter("cookie", "cookies", anyText)),
  ...both(["cookie"]).map(asParameter("cookie", "cookies", headerText)),
  ...IN_FORM.map(asField("application/x-www-form-urlencoded")),
  ...[...IN_FORM, { contentType: "application/yaml" }].map(asField("multipart/form-data")),
];

const kinds = Object.entries(KINDS);
const paths = Object.fromEntries(
  PLACES.flatMap(({ path, declare }, place) =>
    kinds.map(([, [schema]], kind) => [
      `/${place}/${kind}${path}`,
      { post: operation(`send${place}_${kind}`, declare(schema)) },
    ]),
  ),
);

let seen;
const { createApi, api } = await generateServer({ openapi: "3.2.0", paths });
const keep = (request) => {
  seen = request;
  return { status: 204 };
};
const fetch = toFetch(createApi({ handlers: Object.fromEntries(api.operations.map(({ name }) => [name, keep])) }));
const client = (await generateClient({ paths })).createClient({ baseUrl, fetch });

const values = (text) =>
  fc.oneof(...kinds.map(([, [, valuesOf]], kind) => fc.tuple(fc.constant(kind), valuesOf(text))));

test.each(PLACES.map((place, index) => [place.title, place, index]))("%s", async (_, { text, group }, place) => {
  const counts = { read: 0, refused: 0 };
  const property = fc.asyncProperty(values(text), async ([kind, p]) => {
    seen = undefined;
    const result = await client[`send${place}_${kind}`]({ [group]: { p } }).catch((error) => error);
    const isRefused = result.name === "TypeError" && !seen;
    counts[isRefused ? "refused" : "read"]++;
    if (isRefused) return;
    expect([result.status, result.body]).toEqual([204, undefined]);
    expect(JSON.parse(JSON.stringify(seen[group].p))).toEqual(p);
  });
  await assertProperty(property, 60);
  expect(counts.read).toBeGreaterThan(counts.refused);
});

test("a required parameter may be an empty list", async () => {
  const kind = Object.keys(KINDS).indexOf("numbers");
  for (const [place, { group }] of PLACES.entries()) {
    if (group === "path" || group === "body") continue;
    const { status } = await client[`send${place}_${kind}`]({ [group]: { p: [] } });
    expect([place, status, seen[group].p]).toEqual([place, 204, []]);
  }
});
