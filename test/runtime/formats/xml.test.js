import { xml } from "../../../runtime/formats/xml/index.js";
import { array, boolean, integer, nullable, number, object, refusalOf, string, union, using } from "./support.js";

const { decode, encode } = using(xml);
const hinted = (shape, hints) => ({ ...shape, xml: hints });
const attribute = (shape, hints) => hinted(shape, { nodeType: "attribute", ...hints });
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const SOAP = 'xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"';
const address = object({ city: string }, { xml: { name: "address" } });

test.each([
  ["a named schema", object({ a: integer }, { name: "Book" }), { a: 1 }, "<Book><a>1</a></Book>"],
  ["a list of named schemas", array(object({}, { name: "Book" })), [{}, {}], "<root><Book/><Book/></root>"],
  ["a scalar", hinted(string, { name: "note" }), " <a> &\r", "<note> &lt;a&gt; &amp;&#13;</note>"],
  ["an attribute", object({ id: attribute(string, { name: "n" }) }), { id: '"\n' }, '<root n="&quot;&#10;"/>'],
  [
    "a list that is not wrapped",
    object({ tags: array(string, { xml: { name: "ignored" } }) }),
    { tags: ["a", "b"] },
    "<root><tags>a</tags><tags>b</tags></root>",
  ],
  [
    "a wrapped list",
    object({ tags: array(hinted(string, { name: "tag" }), { xml: { name: "all", nodeType: "element" } }) }),
    { tags: ["a"] },
    "<root><all><tag>a</tag></all></root>",
  ],
  [
    "properties whose own names are in turn taken",
    object({ home: address, work: address, note: hinted(string, { name: "home" }) }),
    { home: { city: "a" }, note: "b" },
    "<root><home><city>a</city></home><note>b</note></root>",
  ],
  ["a required list with no items", object({ tags: array(string) }, { required: ["tags"] }), { tags: [] }, "<root/>"],
  [
    "text beside an attribute",
    object({ unit: attribute(string), amount: hinted(integer, { nodeType: "text" }) }),
    { unit: "kg", amount: 3 },
    '<root unit="kg">3</root>',
  ],
  [
    "CDATA",
    object({ a: hinted(string, { nodeType: "cdata" }) }),
    { a: "<]]>" },
    "<root><![CDATA[<]]]]><![CDATA[>]]></root>",
  ],
  [
    "an object with no node of its own",
    object({ size: object({ w: attribute(integer), h: integer }, { xml: { nodeType: "none" } }) }),
    { size: { w: 1, h: 2 } },
    '<root w="1"><h>2</h></root>',
  ],
  [
    "mixed content",
    array(hinted(string, { nodeType: "text" }), {
      prefix: [hinted(string, { nodeType: "text" }), hinted(integer, { name: "b" })],
    }),
    ["a & ", 1, " c"],
    "<root>a &amp; <b>1</b> c</root>",
  ],
  [
    "namespaces",
    object(
      { link: string, self: hinted(string, { name: "link", prefix: "atom", namespace: "urn:atom" }) },
      { xml: { name: "feed", namespace: "urn:feed" } },
    ),
    { link: "a", self: "b" },
    '<feed xmlns="urn:feed"><link>a</link><atom:link xmlns:atom="urn:atom">b</atom:link></feed>',
  ],
  ["xml:lang", object({ lang: attribute(string, { name: "xml:lang" }) }), { lang: "fr" }, '<root xml:lang="fr"/>'],
  [
    "two uses of one element name",
    object({ home: address, work: address }),
    { work: { city: "a" } },
    "<root><work><city>a</city></work></root>",
  ],
  [
    "branches with their own names",
    array(union(object({ v: string }, { xml: { name: "zip" } }), object({ v: integer }, { xml: { name: "count" } }))),
    [{ v: "7" }, { v: 7 }],
    "<root><zip><v>7</v></zip><count><v>7</v></count></root>",
  ],
  ["null", object({ a: nullable(string) }), { a: null }, `<root ${XSI}><a xsi:nil="true"/></root>`],
  [
    "names that XML does not allow",
    object({}, { rest: integer }),
    { "1 <": 1, "": 2 },
    "<root><_x0031__x0020__x003C_>1</_x0031__x0020__x003C_><_x_>2</_x_></root>",
  ],
  [
    "a union that text alone leaves open",
    array(union(string, integer)),
    [7, "7", "a"],
    `<root ${XSI} ${XS}><item>7</item><item xsi:type="xs:string">7</item><item>a</item></root>`,
  ],
  [
    "an untyped value",
    { type: "any" },
    { a: "1", b: [true] },
    `<root ${XSI} ${SOAP} ${XS}><a>1</a><b xsi:type="enc:Array"><item xsi:type="xs:boolean">true</item></b></root>`,
  ],
])("writes and reads %s", (_, shape, value, text) => {
  expect(encode(value, shape)).toBe(`<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`);
  expect(decode(text, shape)).toEqual(value);
});

const item = object({
  id: attribute(integer),
  zip: string,
  on: boolean,
  tags: hinted(array(string), { nodeType: "element" }),
});

test.each([
  [
    "indentation",
    '\n<?xml version="1.0"?>\n<a id=" 7 ">\n <on>\n  1\n </on>\n <tags>\n </tags>\n</a>\n',
    { id: 7, on: true, tags: [] },
  ],
  ["comments and references", "<a><!-- x --><zip>0<?p?>0&#55;</zip></a>", { zip: "007" }],
  ["indentation around CDATA", "<a><zip>\n <![CDATA[ a]]> <![CDATA[b]]>\n</zip></a>", { zip: " a b" }],
  ["text beside CDATA", "<a><zip> a<![CDATA[b]]> </zip></a>", { zip: " ab " }],
  ["a DOCTYPE with no entities", '<!DOCTYPE a SYSTEM "a.dtd"><a/>', {}],
  ["any prefix", '<p:a xmlns:p="urn:a"><p:zip>1</p:zip></p:a>', { zip: "1" }],
  ["a name from another namespace", '<a xmlns:o="urn:o"><zip>1</zip><o:zip>2</o:zip></a>', { zip: "1", "o:zip": "2" }],
  ["a schema location", `<a ${XSI} xsi:schemaLocation="a b" xmlns="urn:a"/>`, {}],
  ["undeclared nodes", '<a x="1"><y>2</y><y>3</y>z</a>', { x: "1", y: ["2", "3"], "#text": "z" }],
  ["a mark that the schema overrules", `<a ${XSI}><zip xsi:type="int">007</zip></a>`, { zip: "007" }],
  ["elements where text belongs, for the validator", "<a><zip><b>1</b></zip></a>", { zip: { b: "1" } }],
])("reads %s", (_, text, expected) => {
  expect(decode(text, item)).toEqual(expected);
});

test.each([
  ["", "400 is empty"],
  ["<a>\n<zip>1</a>", "400 is not valid XML: unexpected close tag (line 2, column 10)"],
  ["<a/><a/>", "only one root"],
  ['<!DOCTYPE a [<!ENTITY b "c">]><a/>', "400 defines an entity"],
  ["<a>&constructor;</a>", "undefined entity"],
  ["<a><zip>1</zip><zip>2</zip></a>", "400 /zip is given more than once"],
  ["<a><tags>a</tags></a>", "400 /tags must hold an element for each item"],
  ['<?xml version="1.0" encoding="klingon"?><a/>', '415 has the unknown charset "klingon"'],
])("refuses %j", async (text, expected) => {
  expect(await refusalOf(() => decode(text, item))).toContain(expected);
});

test("the Content-Type's charset comes before the declaration's, which comes before UTF-8", () => {
  const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><a>\x80\xe9</a>`;
  expect(decode(Buffer.from(declaring("windows-1252"), "latin1"), string)).toBe("€é");
  expect(decode(Buffer.from(declaring("UTF-8"), "latin1"), string, { parameters: { charset: "cp1252" } })).toBe("€é");
  expect(decode(declaring("utf-16"), string)).toBe("\x80é");
});

test.each([
  ["+2", integer, 2],
  [" +007 ", integer, 7],
  [".5", number, 0.5],
  ["-.5E1", number, -5],
  ["+5.", number, 5],
  ["+9007199254740993", { type: "bigint" }, 9007199254740993n],
  [".5", integer, ".5"],
  ["+49", union(string, integer), "+49"],
  ["+1", union({ ...string, values: ["+1"] }, integer), "+1"],
])("%j is a number where XML Schema and the shape say so (%#)", (text, shape, expected) => {
  expect(decode(`<a>${text}</a>`, shape)).toBe(expected);
});

test.each([
  [array(integer), Array(1000).fill(1)],
  [array(array(integer)), [Array(1000).fill(1)]],
])("a long name that the data chose is not repeated for each item (%#)", (rest, items) => {
  const [shape, value] = [object({}, { rest }), { ["k".repeat(30_000)]: items }];
  expect(encode(value, shape).length).toBeLessThan(80_000);
  expect(decode(encode(value, shape), shape)).toEqual(value);
});

test("a long document declares on its root the prefixes that its last element needs", () => {
  const value = [...Array(10_000).fill("é"), null];
  const text = encode(value, array(nullable(string)));
  expect(text).toContain(`<root ${XSI}><item>é</item>`);
  expect(decode(text, array(nullable(string)))).toEqual(value);
});

test("what XML cannot carry is not written", () => {
  expect(() => encode({ zip: "\x01" }, item)).toThrow("XML cannot carry the character U+0001");
  expect(() => encode({ id: [1] }, item)).toThrow("XML cannot carry a list or an object in an attribute");
});
