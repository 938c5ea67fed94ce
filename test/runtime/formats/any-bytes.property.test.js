import fc from "fast-check";
import { DecodeError } from "../../../runtime/data/decode-error.js";
import { anyShape } from "../../../runtime/data/shape.js";
import { assertProperty } from "../../support/property.js";
import { FORMATS } from "./formats.js";
import { array, boolean, bytesOf, contextOf, integer, nullable, object, string, union } from "./support.js";

const row = object(
  {
    id: { ...integer, xml: { nodeType: "attribute" } },
    data: { ...union(object({ n: integer }), string), json: true },
    tags: nullable(array(string)),
    on: union(boolean, object({ text: { ...string, xml: { nodeType: "text" } } })),
  },
  { required: ["id", "tags"], rest: anyShape },
);
const ROW = { id: "7", data: { n: 1 }, tags: ["a", "é\n"], on: true, more: [1.5, null, 2n ** 40n, new Uint8Array(2)] };

// Pieces of syntax, which reach further into a parser than random bytes do.
const SYNTAX = [
  ...[
    '"',
    "'",
    ",",
    ";",
    "\r",
    "\n",
    "\r\n",
    " ",
    "\t",
    "{",
    "}",
    "[",
    "]",
    ":",
    ": ",
    "- ",
    "? ",
    "\\",
    "\x1e",
    "\0",
    "\ufeff",
  ],
  ...[
    "&a ",
    "*a",
    "<<: ",
    "!!int ",
    "!!binary ",
    "!x ",
    "!<%> ",
    "|\n",
    "---\n",
    "%YAML 1.1\n",
    ".nan",
    "1e999",
    "__proto__",
  ],
  ...["<a>", "</a>", "<tags/>", "<![CDATA[", "]]>", "<!--", "<!DOCTYPE a>", "&#0;", ' xsi:nil="true"', ' xmlns="a"'],
  ...["data:", "id:", "retry:", "\n\n", "sep=", "\r\n--boundary", "--", "\r\n\r\n", "[]", "[0]", '; filename="a"', "%"],
].map(bytesOf);
const HEADS = [0x1b, 0x5f, 0x7f, 0x9f, 0xa1, 0xbf, 0xc0, 0xc1, 0xc2, 0xd6, 0xd8, 0xd9, 0xdd, 0xf7, 0xf9, 0xff];

const piece = fc.oneof(
  fc.constantFrom(...SYNTAX),
  fc.constantFrom(...HEADS.map((byte) => [byte])),
  fc.uint8Array({ maxLength: 3 }),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { maxLength: 4 });

function edited(bytes, changes) {
  const result = [...bytes];
  for (const [place, removed, inserted] of changes) result.splice(place % (result.length + 1), removed, ...inserted);
  return Uint8Array.from(result);
}

function isPlain(value, seen = new Set()) {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object") return ["string", "boolean", "bigint"].includes(typeof value);
  if (value === null || value instanceof Uint8Array || value instanceof File) return true;
  if (seen.has(value) || ![Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value))) return false;
  seen.add(value);
  return (Array.isArray(value) ? [...value] : Object.values(value)).every((inner) => isPlain(inner, seen));
}

test.each(Object.keys(FORMATS))("any bytes in %s give plain data or a DecodeError", async (type) => {
  const { write, read } = FORMATS[type];
  const isSequence = /jsonl|seq|stream/.test(type);
  const valid = await write(isSequence ? [ROW, ROW] : ROW, contextOf(row));
  const inputs = fc.oneof(
    fc.uint8Array(),
    fc.array(piece, { maxLength: 12 }).map((pieces) => Uint8Array.from(pieces.flatMap((bytes) => [...bytes]))),
    edits.map((changes) => edited(valid, changes)),
    fc.tuple(edits, fc.nat(valid.length)).map(([changes, length]) => edited(valid.slice(0, length), changes)),
  );
  const shapes = fc.constantFrom(
    anyShape,
    row,
    array(row),
    array(array(integer)),
    union(row, object({}), array(string)),
  );
  const property = fc.asyncProperty(inputs, shapes, fc.constantFrom(1, 7, 1000), async (bytes, shape, size) => {
    try {
      return isPlain(await read(bytes, contextOf(shape, { bigint: true }), [size]));
    } catch (error) {
      if (error instanceof DecodeError) return true;
      throw error;
    }
  });
  await assertProperty(property, 400);
});
