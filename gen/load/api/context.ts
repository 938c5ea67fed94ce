import type { Described } from "../document.js";
import { defined, type MapView, type Reader } from "../reader.js";
import type { Schemas } from "../schemas/schemas.js";
import { readSunset } from "../sunset.js";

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
