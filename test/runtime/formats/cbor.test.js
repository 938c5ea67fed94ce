import * as cbor2 from "cbor2";
import { cbor } from "../../../runtime/formats/cbor/index.js";
import { hex, hexOf, refusalOf, using } from "./support.js";

const { decode, encode } = using(cbor);

test.each([
  [0, "00"],
  [23, "17"],
  [24, "1818"],
  [256, "190100"],
  [65_536, "1a00010000"],
  [2 ** 40, "1b0000010000000000"],
  [-1, "20"],
  [-(2 ** 53), "3b001fffffffffffff"],
  [7n, "07"],
  [2n ** 64n - 1n, "1bffffffffffffffff"],
  [-(2n ** 64n), "3bffffffffffffffff"],
  [2n ** 64n, "c249010000000000000000"],
  [2 ** 64, "fb43f0000000000000"],
  [1.5, "fb3ff8000000000000"],
  ["a\ud800", "6461efbfbd"],
  ["é".repeat(12), `7818${"c3a9".repeat(12)}`],
  [Uint8Array.of(0, 255), "4200ff"],
  [{ a: [true, false, null] }, "a1616183f5f4f6"],
])("%p is written as %s", (value, expected) => {
  expect(hexOf(encode(value))).toBe(expected);
});

test("another implementation reads what is written, and the reverse", () => {
  const value = {
    text: "é😀".repeat(99),
    list: [1, -70_000, 2 ** 40, 0.1, null],
    big: 2n ** 63n,
    bytes: Uint8Array.of(1),
  };
  expect(cbor2.decode(encode(value), { rejectDuplicateKeys: true, requirePreferred: true })).toEqual(value);
  expect(decode(cbor2.encode(value))).toEqual(value);
});

test.each([
  ["a small integer in eight bytes", "1b0000000000000007", 7],
  ["an integer past 2^53", "1b0020000000000001", 2n ** 53n + 1n],
  ["a small bignum", "c34101", -2],
  ["a half-precision float", "f93e00", 1.5],
  ["collections of indefinite length", "bf 6161 9f01ff ff", { a: [1] }],
  ["text in chunks", "7f 6161 60 62c3a9 ff", "aé"],
  ["bytes in chunks", "5f 4101 4102 ff", Uint8Array.of(1, 2)],
  ["the self-described tag", "d9d9f7 01", 1],
  ["a tagged date", "c0 6432303234", "2024"],
  ["a time in seconds", "c1 1a00015180", "1970-01-02T00:00:00.000Z"],
  ["a time with a fraction", "c1 f93e00", "1970-01-01T00:00:01.500Z"],
  ["a tagged Uint8Array", "d840 4101", Uint8Array.of(1)],
  ["integer keys", "a3 0102 1903e703 2004", { 1: 2, 999: 3, "-1": 4 }],
  ["long text that starts with U+FEFF", `7853efbbbf${"61".repeat(80)}`, `\ufeff${"a".repeat(80)}`],
])("reads %s", (_, input, expected) => {
  expect(decode(hex(input))).toEqual(expected);
});

test("__proto__ is a key like any other", () => {
  expect(JSON.stringify(decode(hex("a1 695f5f70726f746f5f5f a1 6161 01")))).toBe('{"__proto__":{"a":1}}');
});

test("bytes that were read do not share memory with the body", () => {
  expect(decode(hex("82 4101 4102"))[0].buffer.byteLength).toBe(1);
});

test.each([
  ["", "400 is empty"],
  ["a1 6161", "it ends in the middle of a value"],
  ["9a ffffffff 00", "it ends in the middle of a value"],
  ["01 01", "more bytes follow its value"],
  ["1c", "no value starts with the byte 0x1c"],
  ["81 ff", "a break stands where a value should"],
  ["62 c328", "a text string is not UTF-8"],
  ["7f 4161 ff", "a string has a chunk of another kind"],
  ["a2 6161 01 6161 02", "the same key twice"],
  ["a2 0c 01 623132 02", "the same key twice"],
  ["a1 f5 01", "neither text nor an integer"],
  ["a1 6161 81 f97e00", "400 /a/0 must be a finite number"],
  ["a1 6161 f7", "400 /a must not be undefined"],
  ["f0", "simple value"],
  ["d81c 81 d81d 00", "tag 28"],
  ["d9dfff 83 19e000 81 6161 01", "tag 57343"],
  ["d90102 80", "tag 258"],
  ["c0 01", "the tag 0 is on a value of the wrong type"],
  ["c1 1b7fffffffffffffff", "a time that is out of range"],
  [`c2 5840 ${"ff".repeat(64)}`, "a number that is too large"],
])("refuses %s", async (input, expected) => {
  expect(await refusalOf(() => decode(hex(input)))).toContain(expected);
});
