// Most branches of a union have nothing of their own to say about a given value. Its property names find the rest.
import { spendWork } from "./budget.js";
import type { Fields } from "./record.js";
import type { ObjectShape } from "./shape.js";

export interface Shortlist {
  /** Those that declare or hide a property of the value which not all declare alike, or that admit any name. */
  readonly branches: ObjectShape[];
  /** Each of the others requires a property that the value lacks. */
  readonly isComplete: boolean;
}

interface Index {
  readonly byName: Map<string, number[]>;
  readonly always: number[];
  readonly isComplete: boolean;
}

const indexes = new WeakMap<ObjectShape[], Index>();

/** None for a single branch, or for an instance of a class, whose properties may not be its own. */
export function shortlistOf(objects: ObjectShape[], value: Fields): Shortlist | undefined {
  if (objects.length < 2 || Object.getPrototypeOf(value) !== Object.prototype) return undefined;
  const index = indexes.get(objects) ?? indexOf(objects);
  const positions = [...index.always];
  for (const name of Object.keys(value)) positions.push(...(index.byName.get(name) ?? []));
  spendWork(positions.length);
  const ordered = positions.length < 2 ? positions : [...new Set(positions)].sort((one, other) => one - other);
  return { branches: ordered.map((at) => objects[at] as ObjectShape), isComplete: index.isComplete };
}

function indexOf(objects: ObjectShape[]): Index {
  const byName = new Map<string, number[]>();
  objects.forEach(({ properties, hidden = [] }, at) => {
    const isCommon = (name: string): boolean => objects.every((other) => other.properties[name] === properties[name]);
    for (const name of [...Object.keys(properties).filter((name) => !isCommon(name)), ...hidden])
      if (!byName.get(name)?.push(at)) byName.set(name, [at]);
  });
  const index = {
    byName,
    always: objects.flatMap(({ rest, patterns, when }, at) => (rest || patterns || when ? at : [])),
    isComplete: objects.every(({ required = [] }, at) => required.some((name) => byName.get(name)?.includes(at))),
  };
  indexes.set(objects, index);
  return index;
}
