// The writers' own arithmetic: the end of the buffer, and strings that are copied four bytes at a time.
import { jest } from "@jest/globals";
import { anyShape } from "../../../../runtime/data/shape.js";
import { cbor } from "../../../../runtime/formats/cbor/index.js";

const encodeCbor = (value) => cbor.encode(value, { shape: anyShape });
const PLAIN = { json: JSON.stringify, cbor: encodeCbor };

async function loadWriters() {
  const { JsonWriter } = await import("../../../../runtime/formats/writers/json-writer.js");
  const { CborWriter } = await import("../../../../runtime/formats/writers/cbor-writer.js");
  const { key } = await import("../../../../runtime/formats/writers/key.js");
  return { key, json: () => new JsonWriter(), cbor: () => new CborWriter() };
}

async function loadWithoutBuffer() {
  const { Buffer } = globalThis;
  globalThis.Buffer = undefined;
  let writers;
  try {
    await jest.isolateModulesAsync(async () => {
      writers = await loadWriters();
    });
  } finally {
    globalThis.Buffer = Buffer;
  }
  return writers;
}

const HOSTS = { "with Buffer": await loadWriters(), "without Buffer": await loadWithoutBuffer() };
const cases = Object.keys(HOSTS).flatMap((host) => Object.keys(PLAIN).map((format) => [format, host]));

describe.each(cases)("%s, %s", (format, host) => {
  const { key, [format]: createWriter } = HOSTS[host];

  /** Goes through the calls that generated code makes, for any value. */
  function write(out, value) {
    if (Array.isArray(value)) return out.list(value, anyShape, write);
    if (typeof value !== "object" || value === null) return out.value(value);
    const start = out.openObject();
    for (const [name, field] of Object.entries(value)) {
      if (typeof field === "object") out.nested(key(name), field, write);
      else out.field(key(name), field);
    }
    return out.closeObject(start);
  }
  const isWrittenWrongly = (writer, value) =>
    Buffer.compare(writer.run(write, value), Buffer.from(PLAIN[format](value)));

  test("every unit below U+0200, at every place in a word, in short and long strings", () => {
    const writer = createWriter();
    const units = [...Array(0x200).keys(), 0x7ff, 0x800, 0x2028, 0xd7ff, 0xd800, 0xdfff, 0xe000, 0xfffd, 0xffff];
    const texts = [...units.map((unit) => String.fromCharCode(unit)), "😀"].flatMap((middle) =>
      [0, 1, 2, 3, 21, 22, 23, 64, 65, 66, 67].flatMap((before) =>
        ["", "]", "é !#"].map((after) => "a".repeat(before) + middle + after),
      ),
    );
    expect(texts.filter((text) => isWrittenWrongly(writer, text))).toEqual([]);
  });

  test.each([1, 23, 24, 63, 64, 255, 256, 2 ** 12, 2 ** 12 + 1, 2 ** 16])("%i of the widest characters", (length) => {
    const texts = ["\0", '"', "€", "\ud800"].flatMap((unit) => [
      unit.repeat(length),
      `${unit.repeat(length)}€€€€€€€€`,
      `${"€".repeat(length)}${unit}`,
    ]);
    expect(texts.filter((text) => isWrittenWrongly(createWriter(), [text, 1]))).toEqual([]);
  });

  test("a surrogate pair, or half of one, where a long string is cut into pieces", () => {
    const texts = ["😀", "\ud83d😀", "😀\ude00", "\ud83d"].flatMap((middle) =>
      [4093, 4094, 4095, 4096, 8190, 8191].flatMap((before) =>
        ["", "b"].map((after) => "a".repeat(before) + middle + after),
      ),
    );
    expect(texts.filter((text) => isWrittenWrongly(createWriter(), text))).toEqual([]);
  });

  test("integers about each power of ten and of two, and their negatives", () => {
    const powers = Array.from({ length: 64 }, (_, exponent) => [2 ** exponent, 10 ** exponent, 9e6 * 10 ** exponent]);
    const numbers = powers
      .flat()
      .flatMap((power) => [power - 1, power, power + 1, power + 0.25, 1 - power, -power - 0.5]);
    const writer = createWriter();
    expect(numbers.filter((number) => isWrittenWrongly(writer, number))).toEqual([]);
  });

  test("a value that lies across the end of the buffer", () => {
    const wide = Object.fromEntries(Array.from({ length: 24 }, (_, index) => [`p${index}`, index]));
    const values = [
      ...[{}, [], [[]], { a: {} }, { ["k".repeat(40)]: true }, { ...wide, last: Array(20).fill(0) }, null, false],
      ...[7, 300, 70_000, 2 ** 31 - 1, 2 ** 40, -5, -(2 ** 40), 12_345_678.25, 0.1 + 0.2],
      ...["plain", "é".repeat(20), "\n".repeat(20), "€".repeat(30), "a".repeat(70)],
    ];
    const isCut = (value, start) => {
      const writeLate = (out) => {
        out.reserve(2 ** 16);
        return write(Object.assign(out, { length: start }), value);
      };
      return Buffer.compare(createWriter().run(writeLate).subarray(start), Buffer.from(PLAIN[format](value)));
    };
    const starts = Array.from({ length: 200 }, (_, room) => 2 ** 16 - room);
    expect(values.filter((value) => starts.some((start) => isCut(value, start)))).toEqual([]);
  });
});
