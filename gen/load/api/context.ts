import type { Described } from "../reading/document.js";
import { defined, type MapView, type Reader } from "../reading/reader.js";
import { readSunset } from "../reading/sunset.js";
import type { Schemas } from "../schemas/schemas.js";

/** What every reader of a part of the API needs. */
export interface Context {
  reader: Reader;
  schemas: Schemas;
}

export function described(object: MapView): Described {
  return defined({
    summary: object.text("summary"),
    description: object.text("description"),
    deprecated: object.flag("deprecated"),
    sunset: readSunset(object.get("x-sunset"), object.reader),
  });
}

/** Keeps the last of the items that share a key, in the position of the first. */
export function lastOfEach<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
  onRepeat?: (item: Item, earlier: Item) => void,
): Item[] {
  const kept = new Map<string, Item>();
  for (const item of items) {
    const earlier = kept.get(keyOf(item));
    if (earlier) onRepeat?.(item, earlier);
    kept.set(keyOf(item), item);
  }
  return [...kept.values()];
}
