import { form } from "../../../runtime/formats/form/index.js";
import { multipart } from "../../../runtime/formats/multipart/index.js";
import { FORMATS } from "./formats.js";
import { array, bytesOf, contextOf, object, refusalOf, string } from "./support.js";

describe.each(["application/yaml", "application/xml", "text/csv"])("%s as people save it", (type) => {
  const { write, read } = FORMATS[type];
  const shape = array(object({ name: string }));
  const value = [{ name: "“Zoë” €" }];
  const text = Buffer.from(write(value, contextOf(shape)))
    .toString()
    .replaceAll("\r\n", "\n");
  const inWindows1252 = Buffer.from(text.replace("“Zoë” €", "\x93Zo\xeb\x94 \x80"), "latin1");

  test.each([
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with a byte-order mark", `\ufeff${text}`],
    ["in UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["in UTF-16 with no mark", Buffer.from(text, "utf16le")],
    ["in windows-1252, declared", inWindows1252, { charset: "windows-1252" }],
  ])("is read %s", (...[, input, parameters = {}]) => {
    expect(read(bytesOf(input), contextOf(shape, { parameters }))).toEqual(value);
  });

  test("is refused in a code page that is not declared", async () => {
    const refusal = await refusalOf(() => read(inWindows1252, contextOf(shape)));
    expect(refusal).toBe("400 is not valid utf-8; name its charset in Content-Type");
  });
});

test.each(Object.keys(FORMATS).filter((type) => !/urlencoded|event-stream/.test(type)))(
  "%s may nest as deep as the limit, and no deeper",
  async (type) => {
    const { write, read } = FORMATS[type];
    const context = contextOf(object({ a: object({}, { rest: { type: "any" } }) }), { limits: { depth: 4 } });
    const send = async (value) => read(await write(/jsonl|seq/.test(type) ? [value] : value, context), context);
    const deepest = { a: { b: [{ c: "d" }] } };
    expect([await send(deepest)].flat()).toEqual([deepest]);
    expect(await refusalOf(() => send({ a: { b: [{ c: [] }] } }))).toMatch(/^400 .*is nested more than/);
  },
);

test.each([
  ["too many fields", { a: Array(100_001).fill(1) }],
  ["a long name that each item repeats", { ["k".repeat(10_000)]: Array(1000).fill(1) }],
])("a server writes no form or multipart body with %s", async (_, value) => {
  expect(() => form.encode(value, contextOf())).toThrow("A form cannot carry more than");
  await expect(multipart.encodeParts(value, contextOf())).rejects.toThrow("A multipart body cannot carry more than");
});
