// Remembers the ids in replies, by their names and by the paths that gave them, for the requests that follow.
import { type Fields, isRecord, pointerTo, recordOf } from "../../runtime/data/record.js";
import type { Parameter } from "../load/reading/document.js";
import type { Operation } from "../model/api.js";
import type { Arguments } from "./arguments.js";

const MOST_KEPT = 8;
const DEEPEST = 2;
/** A name that refers to something else, such as `authorId` or `author_id`. */
const REFERENCE = /[a-z\d](Id|ID|[_-]id|[_-]ID)$/;

export function isIdName(name: string): boolean {
  return REFERENCE.test(name) || /^(id|uuid)$/i.test(name);
}

/** The first few values under each key. What this run created comes first, so that it changes its own data. */
class Shelves<Value> {
  readonly #created = new Map<string, Value[]>();
  readonly #seen = new Map<string, Value[]>();

  add(key: string, value: Value, isCreated: boolean): void {
    const shelves = isCreated ? this.#created : this.#seen;
    const values = shelves.get(key) ?? [];
    if (values.length < MOST_KEPT && !values.includes(value)) shelves.set(key, [...values, value]);
  }

  get(key: string): Value[] {
    return [...(this.#created.get(key) ?? []), ...(this.#seen.get(key) ?? [])];
  }
}

export class Ids {
  /** By the path that listed or created them, with its values filled in: `/books/1/reviews`. */
  readonly #members = new Shelves<Fields>();
  /** By names such as `authorid`. */
  readonly #named = new Shelves<unknown>();

  learn({ method, path }: Operation, args: Arguments, body: unknown): void {
    const isCreated = method === "POST";
    const noun = singular(keyOf(path.split("/").findLast((segment) => /^[^{]+$/.test(segment)) ?? ""));
    for (const record of recordsIn(body, 0)) {
      if (isCreated || method === "GET") this.#members.add(filled(path, args), record, isCreated);
      for (const [name, value] of Object.entries(record).filter(([, field]) => isScalar(field))) {
        this.#named.add(keyOf(name), value, false);
        this.#named.add(noun + keyOf(name), value, isCreated);
      }
    }
  }

  /** The likeliest first. `args` has the values of the parameters that stand before this one in the path. */
  candidates({ path }: Operation, { in: place, name }: Parameter, args: Arguments): unknown[] {
    const key = keyOf(name);
    if (place !== "path") return REFERENCE.test(name) ? this.#named.get(key) : [];
    const collection = path.slice(0, path.indexOf(`{${name}}`));
    const noun = singular(keyOf(collection.split("/").at(-2) ?? ""));
    // In `/books/{bookSlug}`, the value is a book's `bookSlug`, else its `slug`, else its `id`.
    const keys = [key, key.replace(noun, ""), noun + key, "id", `${noun}id`, "uuid", "slug", "name"];
    const own = this.#members.get(filled(collection, args)).flatMap((record) => {
      const fields = new Map(Object.entries(record).map(([field, value]) => [keyOf(field), value]));
      return keys.map((one) => fields.get(one)).find(isScalar) ?? [];
    });
    // A bare `id` of some other kind of thing would be no better than a made one.
    const elsewhere = [noun + key, ...(key === "id" ? [] : [key, `${key}id`])].flatMap((one) => this.#named.get(one));
    return [...new Set([...own, ...elsewhere])];
  }

  /** A made body in which each property such as `authorId` has a value that exists, apart from the one at `keep`. */
  within(value: unknown, keep?: string, pointer = ""): unknown {
    if (Array.isArray(value)) return value.map((item, index) => this.within(item, keep, pointer + pointerTo(index)));
    if (!isRecord(value)) return value;
    return recordOf(
      Object.entries(value).map(([name, field]) => {
        const at = pointer + pointerTo(name);
        const known = REFERENCE.test(name) && at !== keep ? this.#named.get(keyOf(name)) : [];
        return [name, known.find((id) => typeof id === typeof field) ?? this.within(field, keep, at)];
      }),
    );
  }
}

/** The things that a reply is about: itself where it has an id, else the items of its lists, else what it wraps. */
function recordsIn(value: unknown, depth: number): Fields[] {
  if (Array.isArray(value)) return value.slice(0, MOST_KEPT).map((item) => (isRecord(item) ? item : { id: item }));
  if (!isRecord(value) || depth > DEEPEST) return [];
  if (isScalar(value.id)) return [value];
  const inner = Object.values(value).filter((field) => isRecord(field) || (Array.isArray(field) && isRecord(field[0])));
  const listsFirst = inner.sort((one, other) => Number(Array.isArray(other)) - Number(Array.isArray(one)));
  const wrapped = listsFirst.flatMap((field) => recordsIn(field, depth + 1));
  return Object.keys(value).some(isIdName) ? [value, ...wrapped] : [...wrapped, value];
}

function isScalar(value: unknown): value is string | number | bigint {
  return typeof value === "number" || typeof value === "bigint" || (typeof value === "string" && value !== "");
}

function filled(path: string, args: Arguments): string {
  return path.replace(/\{([^}]*)\}/g, (_, name) => String(args.path?.[name])).replace(/\/$/, "");
}

/** The same for `author_id` and `authorId`. */
function keyOf(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, "");
}

function singular(noun: string): string {
  return noun.replace(/ies$/, "y").replace(/(?<=ss|x|ch|sh)es$|(?<!s)s$/, "");
}
