import { cborSeq } from "../../../runtime/formats/cbor-seq/index.js";
import { eventStream } from "../../../runtime/formats/event-stream/index.js";
import { jsonLines } from "../../../runtime/formats/json-lines/index.js";
import { jsonSeq } from "../../../runtime/formats/json-seq/index.js";
import { bytesOf, collect, contextOf, hex, inChunks, integer, object, refusalOf, string, union } from "./support.js";

const formats = { jsonLines, jsonSeq, cborSeq, eventStream };

/** Reads the input whole and byte by byte, which must come to the same. */
async function read(format, input, shape, more) {
  const context = contextOf(shape, more);
  const items = await collect(format.decodeItems(inChunks(input), context));
  expect(await collect(format.decodeItems(inChunks(input, [1]), context))).toEqual(items);
  return items;
}

test.each([
  ["jsonLines", '\ufeff{"é":1}\r\n\r\n null\n2', [{ é: 1 }, null, 2]],
  ["jsonLines", '1\r"a"\r', [1, "a"]],
  ["jsonLines", Buffer.from('\ufeff"\u010a"\r\n2\r\n', "utf16le"), ["\u010a", 2]],
  ["jsonSeq", '\x1e{\n "a": "}\\"\\\\"\n}\n\x1e\x1e1\n\n\x1e[]\x1e"b"', [{ a: '}"\\' }, 1, [], "b"]],
  ["cborSeq", hex("01 80 a1 6161 9f 7f6162ff c101 ff f6"), [1, [], { a: ["b", "1970-01-01T00:00:01.000Z"] }, null]],
  [
    "eventStream",
    "\ufeffdata:a\r\ndata\rdata:  b\n\r: note\n\nevent: e\nother: 1\nretry: x\ndata: c\r\n\r\n",
    [{ data: "a\n\n b" }, { event: "e", data: "c" }],
  ],
  [
    "eventStream",
    "retry: 5\nid: 1\nevent: e\n\ndata: a\n\ndata: b\n\n: bye",
    [{ retry: 5, id: "1", data: "a" }, { data: "b" }],
  ],
  ...Object.keys(formats).map((name) => [name, "", []]),
])("%s reads its items (%#)", async (name, input, expected) => {
  expect(await read(formats[name], input)).toEqual(expected);
});

test.each([
  ["jsonLines", '1\n{"a":', "is not valid JSON"],
  ["jsonSeq", "\x1e1\n\x1e23", "is cut short"],
  ["jsonSeq", "\x1e12\x1e3\n", "is cut short"],
  ["jsonSeq", "\x1e1\n\x1e", "is cut short"],
  ["jsonSeq", "1\n", "must start with the record separator"],
  ["cborSeq", hex("01 82 01"), "it ends in the middle of a value"],
  ["cborSeq", hex("5a ffffffff"), "413 holds an item larger than"],
  ["eventStream", "data: a\n\ndata: b\n", "is cut short"],
  ["eventStream", "data: a\n\nda", "is cut short"],
])("%s refuses a broken item (%#)", async (name, input, expected) => {
  expect(await refusalOf(() => read(formats[name], input))).toContain(expected);
});

describe.each(Object.entries(formats))("%s", (_, format) => {
  const written = (data) => bytesOf(format.encodeItem({ data }, contextOf()));

  test("gives an item without waiting for the next, and lets go of its source when left", async () => {
    const steps = [];
    async function* source() {
      try {
        yield written("a");
        steps.push("asked for more");
      } finally {
        steps.push("closed");
      }
    }
    for await (const item of format.decodeItems(source(), contextOf())) {
      steps.push(item);
      break;
    }
    expect(steps).toEqual([{ data: "a" }, "closed"]);
  });

  test("limits each item, not the stream", async () => {
    const small = { limits: { body: 40 } };
    expect(await read(format, Buffer.concat(Array(9).fill(written("a"))), undefined, small)).toHaveLength(9);
    expect(await refusalOf(() => read(format, written("a\n".repeat(30)), undefined, small))).toMatch(/^413/);
  });
});

describe("the data of an event", () => {
  const tick = { ...object({ n: integer }), json: true };
  const named = (name, data) => object({ event: { ...string, values: [name] }, data }, { required: ["event"] });

  test.each([
    [
      "is JSON where its shape says so",
      object({ data: tick }),
      { id: "1", retry: 5, data: { n: 1 } },
      'id: 1\nretry: 5\ndata: {"n":1}',
    ],
    ["may be a JSON string", object({ data: { ...string, json: true } }), { data: "a\n" }, 'data: "a\\n"'],
    [
      "is otherwise text, on as many lines as it has",
      object({ data: string }),
      { data: "1\n\nid: 2" },
      "data: 1\ndata: \ndata: id: 2",
    ],
    [
      "is text for one kind of event",
      union(named("a", tick), named("b", string)),
      { event: "b", data: "{}" },
      "event: b\ndata: {}",
    ],
    [
      "is JSON for another",
      union(named("a", tick), named("b", string)),
      { event: "a", data: {} },
      "event: a\ndata: {}",
    ],
    [
      "may be a word among JSON",
      object({ data: union(tick, { ...string, values: ["[DONE]"] }) }),
      { data: "[DONE]" },
      "data: [DONE]",
    ],
    ["may be left out where it is optional", named("ping", string), { event: "ping" }, "event: ping"],
  ])("%s", async (_, shape, event, lines) => {
    expect(eventStream.encodeItem(event, { shape })).toBe(`${lines}\n\n`);
    expect(await read(eventStream, `${lines}\n\n`, shape)).toEqual([event]);
  });

  test("is refused where it must be JSON and is not", async () => {
    expect(await refusalOf(() => read(eventStream, "data: {\n\n", object({ data: tick })))).toMatch(
      /^400 \/data is not valid JSON/,
    );
  });
});

test.each([{ event: "a\ndata: b" }, { id: "a\rretry: 1" }, { id: "\0" }, { retry: "1\nid: 2" }, { retry: 1.5 }])(
  "an event with %j is not written",
  (fields) => {
    expect(() => eventStream.encodeItem({ data: "a", ...fields }, contextOf())).toThrow("cannot carry");
  },
);

test("the keep-alive of an event stream is no event", async () => {
  expect(await read(eventStream, eventStream.keepAlive.repeat(2))).toEqual([]);
});
