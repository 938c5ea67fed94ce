import { writeForm } from "../../../../runtime/formats/form/write.js";
import { keepReserved, keepReservedInMembers } from "../../../../runtime/http/styles/escapes.js";
import { deepObject, form, simple } from "../../../../runtime/http/styles/write.js";
import { label, pipeDelimited } from "../../../../runtime/http/styles/write-rare.js";

// The specification's table of styles is held on the wire, in test/runtime/client/parameters.test.js.
const encode = encodeURIComponent;

test("a delimiter inside an item is encoded, or refused where it cannot be", () => {
  expect(form("t", ["a,b", "c"], encode)).toEqual(["t=a%2Cb,c"]);
  expect(label("t", [1.5, 2], encode, true)).toEqual([".1%2E5.2"]);
  expect(() => pipeDelimited("t", ["a|b"], encode)).toThrow('An item of t holds its delimiter, "|"');
});

test("what would read back as another value is refused", () => {
  expect(() => simple("t", ["a,b"], String)).toThrow('An item of t holds its delimiter, ","');
  expect(() => form("t", [""], encode)).toThrow("The style of t cannot write a list of one empty item");
  expect(() => deepObject("t", [{}, { a: 1 }], encode)).toThrow("cannot write an empty item");
  expect(() => deepObject("t", { "a][b": 1 }, encode)).toThrow('cannot write the key "a][b"');
  expect(() => writeForm({ a: { scan: new Blob([]) } })).toThrow("A file can only be a part of its own");
});

test.each([[undefined], [null], [[]], [{}], [{ a: undefined }]])("%j is not written", (value) => {
  for (const style of [form, deepObject, label, pipeDelimited]) {
    expect([...style("t", value, encode), ...style("t", value, encode, true)]).toEqual([]);
  }
});

test("deepObject nests objects and lists", () => {
  const value = { b: { c: 1 }, tags: ["x", "y"], list: [{ x: 1 }, { x: 2 }] };
  expect(deepObject("a", value, String)).toEqual([
    "a[b][c]=1",
    "a[tags][]=x",
    "a[tags][]=y",
    "a[list][0][x]=1",
    "a[list][1][x]=2",
  ]);
});

test("allowReserved still encodes what would change the value", () => {
  expect(keepReserved("a/b:c?d=e,f&g+h#i%41")).toBe("a/b:c?d=e,f%26g%2Bh%23i%2541");
  expect(form("t", ["a/b,c", "d"], keepReservedInMembers)).toEqual(["t=a/b%2Cc,d"]);
});

describe("a form", () => {
  test.each([
    ["repeats the key of a list", { a: [1, 2], b: "x y&" }, {}, "a=1&a=2&b=x%20y%26"],
    ["holds an object as JSON", { a: { n: 2n ** 60n } }, {}, `a=${encode('{"n":1152921504606846976}')}`],
    ["holds bytes as base64", { a: new Uint8Array([251, 255]) }, {}, "a=%2B%2F8%3D"],
    ["leaves out null and empty lists", { a: null, b: [], c: "" }, {}, "c="],
    ["follows a style", { a: { b: 1 } }, { a: { style: "deepObject" } }, "a%5Bb%5D=1"],
    ["takes explode alone as form style", { a: [1, 2] }, { a: { explode: false } }, "a=1,2"],
    ["follows a content type", { a: "x" }, { a: { contentType: "application/json" } }, "a=%22x%22"],
    [
      "calls toJSON",
      { a: new URL("http://a/"), b: [new Date(0)] },
      {},
      "a=http%3A%2F%2Fa%2F&b=1970-01-01T00%3A00%3A00.000Z",
    ],
    ["takes any name", { ["__proto__"]: 1, constructor: 2 }, {}, "__proto__=1&constructor=2"],
  ])("%s", (_name, value, encoding, text) => {
    expect(writeForm(value, encoding)).toBe(text);
  });
});
