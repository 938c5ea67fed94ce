// Stands in for a database.
import { EventEmitter } from "node:events";
import { HttpError } from "specwire";
import type { Author, Book, ReviewInput } from "./api/index.js";

class Table<Row extends { id: number }> {
  readonly #name: string;
  readonly #rows = new Map<number, Row>();
  #lastId = 0;

  constructor(name: string, rows: Omit<Row, "id">[] = []) {
    this.#name = name;
    for (const row of rows) this.add(row);
  }

  all(): Row[] {
    return [...this.#rows.values()];
  }

  has(id: number): boolean {
    return this.#rows.has(id);
  }

  get(id: number): Row {
    const row = this.#rows.get(id);
    if (!row) throw new HttpError(404, `There is no ${this.#name} ${id}`);
    return row;
  }

  add(fields: Omit<Row, "id">): Row {
    return this.put(++this.#lastId, fields);
  }

  put(id: number, fields: Omit<Row, "id">): Row {
    const row = { ...fields, id } as Row;
    this.#rows.set(id, row);
    return row;
  }

  delete(id: number): void {
    this.#rows.delete(id);
  }
}

export const authors = new Table<Author>("author", [
  { name: "Jane Austen", website: "https://en.wikipedia.org/wiki/Jane_Austen" },
  { name: "Charles Darwin", website: "https://en.wikipedia.org/wiki/Charles_Darwin" },
  { name: "Walt Whitman" },
]);

export const books = new Table<Book>("book", [
  { title: "Pride and Prejudice", authorId: 1, genre: "fiction", price: 8.5, published: "1813-01-28" },
  { title: "Emma", authorId: 1, genre: "fiction", price: 9.5, published: "1815-12-23" },
  { title: "Persuasion", authorId: 1, genre: "fiction", price: 7 },
  { title: "The Voyage of the Beagle", authorId: 2, genre: "science", price: 12 },
  { title: "On the Origin of Species", authorId: 2, genre: "science", price: 14.9, published: "1859-11-24" },
  { title: "Drum-Taps", authorId: 3, genre: "poetry", price: 6 },
  { title: "Leaves of Grass", authorId: 3, genre: "poetry", price: 11, published: "1855-07-04" },
]);

export const reviews = new Table<ReviewInput & { id: number; bookId: number }>("review");

export const covers = new Map<number, Blob>();

/** Emits `change` for each change to a book, and `close` when the shop shuts. */
export const changes = new EventEmitter().setMaxListeners(0);
