import { on } from "node:events";
import { created, HttpError, noContent, ok } from "specwire";
import type { Book, BookInput, Change, Handlers } from "../api/index.js";
import { authors, books, changes, covers, reviews } from "../store.js";
import { currentBook } from "./current-book.js";
import { page } from "./page.js";

export const bookHandlers = {
  listBooks({ query }) {
    const matches = books.all().filter((book) => !query.genre || book.genre === query.genre);
    return page(matches, query);
  },

  getBook: ({ get }) => ok(get(currentBook)),

  createBook({ body }) {
    const book = announce("created", books.add(withKnownAuthor(body)));
    return created(book, { location: `/books/${book.id}` });
  },

  replaceBook: ({ path, body }) => ok(announce("replaced", books.put(path.id, withKnownAuthor(body)))),

  deleteBook({ path, get }) {
    for (const review of reviews.all()) if (review.bookId === path.id) reviews.delete(review.id);
    covers.delete(path.id);
    books.delete(path.id);
    announce("deleted", get(currentBook));
    return noContent();
  },

  getCover({ path }) {
    const cover = covers.get(path.id);
    if (!cover) throw new HttpError(404, "This book has no cover");
    return { status: 200, body: cover };
  },

  async uploadCover({ path, body, contentType }) {
    covers.set(path.id, await new Response(body, { headers: { "content-type": contentType } }).blob());
    return noContent();
  },

  watchChanges: ({ signal }) => ok(followChanges(signal)),
} satisfies Partial<Handlers>;

function withKnownAuthor(book: BookInput): BookInput {
  if (!authors.has(book.authorId)) throw new HttpError(422, `There is no author ${book.authorId}`);
  return book;
}

function announce(event: Change["event"], book: Book): Book {
  changes.emit("change", { event, data: book });
  return book;
}

async function* followChanges(signal: AbortSignal): AsyncGenerator<{ event: Change["event"]; data: Book }> {
  for await (const [change] of on(changes, "change", { signal, close: ["close"] })) yield change;
}
