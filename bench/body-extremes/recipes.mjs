// A recipe says how to make a request of any size. Recipes are drawn and changed at random, from a seed.
import { loadFormat } from "../body-formats.mjs";
import { hasFields, OPERATIONS } from "./api.mjs";
import { spell } from "./spellings.mjs";

const LEAVES = { digit: 1, fraction: 0.1, null: null, empty: "", letter: "x", markup: '<"\n', list: [], object: {} };

const TRAITS = {
  operation: Object.keys(OPERATIONS).filter((name) => name !== "ordinary"),
  nameLength: [1, 1, 60, 1000, 20_000],
  names: ["shared", "distinct", "numbers", "spaces"],
  width: [0, 1, 1, 2, 20, 200, 5000],
  depth: [0, 0, 1, 20, 250],
  nesting: ["lists", "objects"],
  leaf: Object.keys(LEAVES),
  endsInvalid: [false, false, true],
};

const SMALLEST = { nameLength: 1, names: "shared", width: 1, depth: 0, nesting: "lists", leaf: "digit" };

/** What earlier searches found costly, for each new one to start from. */
export const KNOWN = {
  in: [{ ...SMALLEST, operation: "anything", width: 0 }],
  out: [
    { ...SMALLEST, input: "csv", operation: "rows", width: 200, nameLength: 60 },
    { ...SMALLEST, input: "json", operation: "overlappingUnion" },
  ],
};

/** Mulberry32. Gives a function that picks one of a list. */
export function pickerFrom(seed) {
  let state = seed;
  return (choices) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return choices[((mixed ^ (mixed >>> 14)) >>> 0) % choices.length];
  };
}

export function randomTraits(pick) {
  return Object.fromEntries(Object.entries(TRAITS).map(([trait, choices]) => [trait, pick(choices)]));
}

/** The same recipe with two traits drawn again. */
export function mutated(recipe, pick) {
  const redraw = (trait) => ({ [trait]: pick(TRAITS[trait]) });
  return { ...recipe, ...redraw(pick(Object.keys(TRAITS))), ...redraw(pick(Object.keys(TRAITS))) };
}

function partsOf({ nameLength, names, width, depth, nesting, leaf }) {
  let serial = 0;
  const nameAt = (index) => {
    if (names === "numbers") return `${999 + index}`;
    const stem = `k${(names === "distinct" ? serial++ : index).toString(36)}`;
    return stem.padStart(nameLength, names === "spaces" ? " " : "n");
  };
  const parts = {
    leaf: () => LEAVES[leaf],
    list: (make) => Array.from({ length: width }, make),
    record(make) {
      const length = Math.min(width, Math.ceil(30_000 / nameLength));
      // Assigning the key "999" would make V8 set room aside for a thousand items.
      return JSON.parse(`{${Array.from({ length }, (_, at) => `"${nameAt(at)}":${JSON.stringify(make())}`)}}`);
    },
    extras: () => (width > 1 ? parts.record(parts.leaf) : {}),
    nest: (wrap, innermost) => Array.from({ length: depth }).reduce(wrap, innermost),
    value(distinct = LEAVES[leaf]) {
      const inLists = nesting === "lists";
      const innermost = width === 0 ? distinct : (inLists ? parts.list : parts.record)(() => distinct);
      return parts.nest((inner) => (inLists ? [inner] : { a: inner }), innermost);
    },
  };
  return parts;
}

const ANY = { type: "any" };

async function encode(recipe, count) {
  const parts = partsOf(recipe);
  const items = Array.from({ length: count }, (_, index) => OPERATIONS[recipe.operation].item(parts, index));
  if (recipe.endsInvalid) items.push(recipe.operation.startsWith("unique") ? items[0] : { k: [], v: [] });
  // More fields than `limits.parts` are refused at once, and writing them would only slow the search.
  if (hasFields(recipe.input) && count > 20_000) throw new TypeError("A form cannot carry so many");
  const { write } = await loadFormat(recipe.input);
  if (hasFields(recipe.input)) return write({ items }, { shape: ANY });
  if (recipe.input === "event-stream") {
    const shape = { type: "object", properties: { data: { ...ANY, json: true } } };
    return write(
      items.map((data) => ({ data })),
      { shape },
    );
  }
  const body = await write(items, { shape: ANY });
  // Without its marks of type, XML packs more values into the same bytes.
  return recipe.input === "xml"
    ? Buffer.from(`${body}`.replace(/ xsi:type="xs:\w+"/g, "").replace(/(<\/?)item/g, "$1i"))
    : body;
}

/** A body of nearly `size` bytes, or `undefined` where the format cannot carry the recipe in that many. */
export async function bodyOf(recipe, size) {
  if (recipe.spelling) return spell(recipe.input, recipe.spelling, size);
  try {
    for (let count = 2, tries = 0; tries < 8 && count > 0; tries++) {
      const body = await encode(recipe, count);
      if (body.length <= size && body.length > 0.9 * size) return body;
      count = Math.floor(count * Math.min((0.98 * size) / body.length, 200));
    }
  } catch (error) {
    if (!/cannot carry/.test(error.message)) throw error;
  }
  return undefined;
}
