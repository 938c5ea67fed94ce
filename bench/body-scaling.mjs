// A body ten times as large must take at most twelve times as long, in every format and both directions.
// Usage: node bench/body-scaling.mjs [FORMAT]...
import { cpuTime, LIMITS, loadFormat } from "./body-formats.mjs";

const [SMALL, GROWTH, MOST, ROUNDS] = [500, 10, 12, 9];

const book = {
  type: "object",
  properties: {
    id: { type: "integer" },
    title: { type: "string" },
    price: { type: "number" },
    inStock: { type: "boolean" },
    tags: { type: "array", items: { type: "string" } },
  },
};
const bookAt = (id) => ({
  id,
  title: `Café & “stories”, volume ${id}`,
  price: id / 8,
  inStock: id % 2 === 0,
  tags: ["a", "b"],
});
const books = (count) => Array.from({ length: count }, (_, id) => bookAt(id));

const asList = { shape: { type: "array", items: book }, make: books };
const asItems = { shape: book, make: books };
const asField = {
  shape: { type: "object", properties: { books: asList.shape } },
  make: (count) => ({ books: books(count) }),
};
const asEvents = {
  shape: { type: "object", properties: { data: { ...book, json: true } } },
  make: (count) => books(count).map((data) => ({ data })),
};
const BODIES = {
  ...Object.fromEntries(["json", "cbor", "msgpack", "yaml", "xml", "csv", "html"].map((name) => [name, asList])),
  ...Object.fromEntries(["json-lines", "json-seq", "cbor-seq"].map((name) => [name, asItems])),
  "event-stream": asEvents,
  form: asField,
  multipart: asField,
  text: { shape: { type: "string" }, make: (count) => "Café & stories. ".repeat(count * 8) },
};

/** Each side of a round does the same amount of work and keeps its results, so that both pay alike for memory. */
async function growthOf(small, large) {
  const repeat = (work, times) =>
    cpuTime(async () => {
      const results = [];
      while (results.length < times) results.push(await work());
    });
  await repeat(small, 2 * GROWTH);
  const times = Math.ceil(40 / (await repeat(large, 1)));
  const ratios = [];
  while (ratios.length < ROUNDS)
    ratios.push((GROWTH * (await repeat(large, times))) / (await repeat(small, GROWTH * times)));
  return ratios.sort((one, other) => one - other)[ROUNDS >> 1];
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BODIES);
console.log(`Time for a body ${GROWTH} times as large, as the median of ${ROUNDS} rounds`);
for (const name of names) {
  const { shape, make } = BODIES[name];
  const { write, read } = await loadFormat(name);
  const context = { shape, parameters: {}, limits: LIMITS };
  const values = [make(SMALL), make(SMALL * GROWTH)];
  const bodies = await Promise.all(values.map((value) => write(value, context)));
  const ratios = {
    write: await growthOf(...values.map((value) => () => write(value, context))),
    ...(read && { read: await growthOf(...bodies.map((body) => () => read(body, context))) }),
  };
  const isSlow = Object.values(ratios).some((ratio) => ratio > MOST);
  if (isSlow) process.exitCode = 1;
  const cells = Object.entries(ratios).map(([direction, ratio]) => `${direction} ${ratio.toFixed(1).padStart(4)}x`);
  console.log(`${name.padEnd(14)}${cells.join("   ")}${isSlow ? `   more than ${MOST}x` : ""}`);
}
