import fc from "fast-check";
import { TextMap } from "../../../runtime/data/text-map.js";
import { assertProperty } from "../../support/property.js";

const KEYS = ["", "__proto__", ..."abcdefghijkl"];
const step = fc.tuple(fc.constantFrom("set", "set", "set", "delete"), fc.constantFrom(...KEYS), fc.integer());
const contentsOf = (map) => [map.size, [...map], [...map.keys()], KEYS.map((key) => [map.has(key), map.get(key)])];

test("behaves as a Map does, with few keys and with many", () =>
  assertProperty(
    fc.property(fc.array(step, { maxLength: 80, size: "max" }), (steps) => {
      const maps = [new TextMap(), new Map()];
      for (const [method, key, value] of steps) {
        for (const map of maps) map[method](key, value);
        expect(contentsOf(maps[0])).toEqual(contentsOf(maps[1]));
      }
    }),
    100,
  ));
