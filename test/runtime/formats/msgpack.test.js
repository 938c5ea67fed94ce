import { Packr } from "msgpackr";
import { msgpack } from "../../../runtime/formats/msgpack/index.js";
import { hex, hexOf, refusalOf, using } from "./support.js";

const { decode, encode } = using(msgpack);

test.each([
  [{ id: 7 }, "81a2696407"],
  [7n, "07"],
  [2 ** 40, "cf0000010000000000"],
  [-(2 ** 31) - 1, "d3ffffffff7fffffff"],
  [2n ** 64n - 1n, "cfffffffffffffffff"],
  ["\ud800", "a3efbfbd"],
  [Uint8Array.of(1), "c40101"],
])("%p is written as %s", (value, expected) => {
  expect(hexOf(encode(value))).toBe(expected);
});

test("an integer of more than 64 bits is not cut down", () => {
  expect(() => encode(2n ** 64n)).toThrow("more than 64 bits");
});

test("another implementation reads what is written, and the reverse", () => {
  const other = new Packr({ useRecords: false, int64AsType: "auto" });
  const value = { text: "é😀".repeat(99), list: [1, -70_000, 2 ** 40, 0.1, null, true], big: 2n ** 62n };
  expect(other.unpack(encode(value))).toEqual(value);
  expect(decode(other.pack(value))).toEqual(value);
});

test.each([
  ["a small integer in eight bytes", "cf0000000000000007", 7],
  ["a timestamp", "91 d6ff00015180", ["1970-01-02T00:00:00.000Z"]],
  ["a timestamp before 1970", "c70cff 1dcd6500 ffffffffffffffff", "1969-12-31T23:59:59.500Z"],
  ["integer keys", "82 0102 cd03e703", { 1: 2, 999: 3 }],
  ["the key __proto__", "81 a95f5f70726f746f5f5f 01", JSON.parse('{"__proto__":1}')],
])("reads %s", (_, input, expected) => {
  expect(JSON.stringify(decode(hex(input)))).toBe(JSON.stringify(expected));
});

test.each([
  ["dd ffffffff 00", "it ends in the middle of a value"],
  ["01 01", "more bytes follow its value"],
  ["c1", "no value starts with the byte 0xc1"],
  ["a2 c328", "a text string is not UTF-8"],
  ["82 a16101 a16102", "the same key twice"],
  ["81 c0 01", "neither text nor an integer"],
  ["91 ca7f800000", "400 /0 must be a finite number"],
  ["d4 05 00", "extension 5"],
  ["d4 ff 00", "a timestamp has the wrong length"],
])("refuses %s", async (input, expected) => {
  expect(await refusalOf(() => decode(hex(input)))).toContain(expected);
});
