import { array, boolean, CBOR, gives, hex, integer, JSON_, object, string, takes } from "../build.js";

const [XML, YAML, CSV, PACK, HTML] = [
  "application/xml",
  "application/yaml",
  "text/csv",
  "application/msgpack",
  "text/html",
];
const item = object(
  {
    id: { ...integer, xml: { attribute: true } },
    zip: string,
    on: boolean,
    tags: array({ ...string, xml: { name: "tag" } }, { xml: { wrapped: true } }),
  },
  ["id"],
  { xml: { name: "item" } },
);
const value = { id: 7, zip: "007", on: true, tags: ["a"] };
const rows = array(object({ name: string, age: integer }, ["name"]));
const mirror = (operationId, schema, types, cases) => ({
  operationId,
  route: `POST /mirror/${operationId}`,
  requestBody: takes(schema, ...types),
  responses: { 200: gives(schema, ...types) },
  handler: ({ body }) => ({ status: 200, body }),
  cases,
});
const asking = (accept) => ({ headers: { accept }, type: accept });

export const operations = [
  mirror(
    "item",
    item,
    [JSON_, CBOR, XML, YAML, PACK],
    [
      { as: CBOR, body: hex("a1 626964 07"), data: { id: 7 } },
      { as: CBOR, body: hex("bf 626964 1b0000000000000007 ff"), data: { id: 7 } },
      { as: CBOR, body: hex("d9d9f7 a1 626964 07"), data: { id: 7 } },
      { as: CBOR, body: hex("a1 626964 6137"), status: 400, error: { in: "body", pointer: "/id" } },
      { as: CBOR, body: hex("a1 626964"), status: 400 },
      { as: CBOR, body: hex("a1 626964 07 07"), status: 400 },
      { json: value, ...asking(CBOR), data: value },
      { json: { id: 2 ** 40 }, ...asking(CBOR), hex: "a16269641b0000010000000000" },
      {
        as: XML,
        body: '<?xml version="1.0"?>\r\n<item id="7">\r\n <zip>007</zip><on>true</on><tags><tag>a</tag></tags></item>',
        data: value,
      },
      {
        as: XML,
        body: '<item id="7"><zip><![CDATA[<a>]]>&amp;&#233;</zip><tags/></item>',
        data: { id: 7, zip: "<a>&é", tags: [] },
      },
      {
        as: XML,
        body: Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><item id="7"><zip>é</zip></item>', "latin1"),
        data: { id: 7, zip: "é" },
      },
      { as: XML, body: '<item id="7"><zip>1</item>', status: 400 },
      { as: XML, body: '<!DOCTYPE item [<!ENTITY a "b">]><item id="7"><zip>&a;</zip></item>', status: 400, ours: true },
      {
        json: { ...value, zip: "<&" },
        ...asking(XML),
        text: /<item id="7">\s*<zip>&lt;&amp;<\/zip>\s*<on>true<\/on>\s*<tags>\s*<tag>a<\/tag>\s*<\/tags>\s*<\/item>/,
      },
      { as: YAML, body: "id: 7\nzip: '007'\non: true\ntags:\n  - a\n", data: value },
      { json: value, ...asking(YAML), text: /zip: ["']007["']/ },
      { as: PACK, body: hex("81 a26964 07"), ...asking(PACK), hex: "81a2696407" },
    ],
  ),
  mirror(
    "bytes",
    object({ raw: { ...string, format: "byte" }, at: { ...string, format: "date-time" } }),
    [JSON_, CBOR],
    [
      { json: { raw: "AP8=" }, ...asking(CBOR), hex: "a1637261774200ff", ours: true },
      { as: CBOR, body: hex("a1 63726177 4200ff"), data: { raw: "AP8=" }, ours: true },
      { as: CBOR, body: hex("a1 626174 c1 1a00015180"), text: /"1970-01-02T00:00:00(\.000)?Z"/, ours: true },
    ],
  ),
  mirror(
    "rows",
    rows,
    [JSON_, CSV],
    [
      {
        as: CSV,
        body: '\ufeffname,age\r\n"Lovelace, Ada",36\r\n007,\r\n\r\n',
        data: [{ name: "Lovelace, Ada", age: 36 }, { name: "007" }],
        ours: true,
      },
      { as: CSV, body: "name;age\nAda;36\n", data: [{ name: "Ada", age: 36 }], ours: true },
      {
        json: [{ name: 'a,"b"', age: -1 }, { name: "=1+1" }],
        ...asking(CSV),
        text: /^name,age\r\n"a,""b""",-1\r\n"?'=1\+1"?,\r\n$/,
        ours: true,
      },
    ],
  ),
  {
    operationId: "page",
    route: "GET /page",
    responses: { 200: gives(object({ name: string, next: string, trap: string }), JSON_, HTML) },
    handler: () => ({
      status: 200,
      body: { name: "<script>", next: "https://shop.example/2", trap: "javascript:go()" },
    }),
    cases: [
      {
        ...asking(HTML),
        text: /^(?!.*<script)(?!.*href="javascript)(?=.*&lt;script)(?=.*href="https:\/\/shop\.example\/2")/s,
        ours: true,
      },
    ],
  },
];
