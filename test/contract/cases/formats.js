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
  mirror("item", item, [JSON_, CBOR, XML, YAML, PACK], {
    "CBOR is read": { as: CBOR, body: hex("a1 626964 07"), data: { id: 7 } },
    "CBOR may have an indefinite length and a long integer head": {
      as: CBOR,
      body: hex("bf 626964 1b0000000000000007 ff"),
      data: { id: 7 },
    },
    "CBOR may start with the self-described tag": { as: CBOR, body: hex("d9d9f7 a1 626964 07"), data: { id: 7 } },
    "CBOR is validated": { as: CBOR, body: hex("a1 626964 6137"), status: 400, error: { in: "body", pointer: "/id" } },
    "truncated CBOR is a 400": { as: CBOR, body: hex("a1 626964"), status: 400 },
    "bytes after a CBOR value are a 400": { as: CBOR, body: hex("a1 626964 07 07"), status: 400 },
    "CBOR is written with no tags": { json: value, ...asking(CBOR), data: value },
    "a large integer is written as a CBOR integer, not a float": {
      json: { id: 2 ** 40 },
      ...asking(CBOR),
      hex: "a16269641b0000010000000000",
    },
    "XML attributes, elements and wrapped lists are read": {
      as: XML,
      body: '<?xml version="1.0"?>\r\n<item id="7">\r\n <zip>007</zip><on>true</on><tags><tag>a</tag></tags></item>',
      data: value,
    },
    "CDATA, character references and an empty wrapper are read": {
      as: XML,
      body: '<item id="7"><zip><![CDATA[<a>]]>&amp;&#233;</zip><tags/></item>',
      data: { id: 7, zip: "<a>&é", tags: [] },
    },
    "XML is decoded by the encoding in its declaration": {
      as: XML,
      body: Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><item id="7"><zip>é</zip></item>', "latin1"),
      data: { id: 7, zip: "é" },
    },
    "malformed XML is a 400": { as: XML, body: '<item id="7"><zip>1</item>', status: 400 },
    "an XML entity declaration is a 400": {
      as: XML,
      body: '<!DOCTYPE item [<!ENTITY a "b">]><item id="7"><zip>&a;</zip></item>',
      status: 400,
    },
    "XML is written by the xml keywords, with text escaped": {
      json: { ...value, zip: "<&" },
      ...asking(XML),
      text: /<item id="7">\s*<zip>&lt;&amp;<\/zip>\s*<on>true<\/on>\s*<tags>\s*<tag>a<\/tag>\s*<\/tags>\s*<\/item>/,
    },
    "YAML is read, and `on` is a name": { as: YAML, body: "id: 7\nzip: '007'\non: true\ntags:\n  - a\n", data: value },
    "YAML quotes a string that looks like a number": { json: value, ...asking(YAML), text: /zip: ["']007["']/ },
    "MessagePack is read and written": { as: PACK, body: hex("81 a26964 07"), ...asking(PACK), hex: "81a2696407" },
  }),
  mirror(
    "bytes",
    object({ raw: { ...string, format: "byte" }, at: { ...string, format: "date-time" } }),
    [JSON_, CBOR],
    {
      "format: byte is a byte string in CBOR": { json: { raw: "AP8=" }, ...asking(CBOR), hex: "a1637261774200ff" },
      "a CBOR byte string is base64 in JSON": { as: CBOR, body: hex("a1 63726177 4200ff"), data: { raw: "AP8=" } },
      "a CBOR timestamp is read as a date-time": {
        as: CBOR,
        body: hex("a1 626174 c1 1a00015180"),
        text: /"1970-01-02T00:00:00(\.000)?Z"/,
      },
    },
  ),
  mirror("rows", rows, [JSON_, CSV], {
    "CSV is read with a byte order mark, quotes, an empty cell and a blank line": {
      as: CSV,
      body: '\ufeffname,age\r\n"Lovelace, Ada",36\r\n007,\r\n\r\n',
      data: [{ name: "Lovelace, Ada", age: 36 }, { name: "007" }],
    },
    "CSV may be separated by semicolons": { as: CSV, body: "name;age\nAda;36\n", data: [{ name: "Ada", age: 36 }] },
    "CSV is written with quotes, and with formulas escaped": {
      json: [{ name: 'a,"b"', age: -1 }, { name: "=1+1" }],
      ...asking(CSV),
      text: /^name,age\r\n"a,""b""",-1\r\n"?'=1\+1"?,\r\n$/,
    },
  }),
  {
    operationId: "page",
    route: "GET /page",
    responses: { 200: gives(object({ name: string, next: string, trap: string }), JSON_, HTML) },
    handler: () => ({
      status: 200,
      body: { name: "<script>", next: "https://shop.example/2", trap: "javascript:go()" },
    }),
    cases: {
      "HTML escapes text, and links only to web addresses": {
        ...asking(HTML),
        text: /^(?!.*<script)(?!.*href="javascript)(?=.*&lt;script)(?=.*href="https:\/\/shop\.example\/2")/s,
      },
    },
  },
];
