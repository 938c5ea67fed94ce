import { created, HttpError, noContent, ok } from "specwire";
import type { Handlers } from "../api/index.js";
import { authors, books } from "../store.js";
import { page } from "./page.js";

export const authorHandlers = {
  listAuthors: ({ query }) => page(authors.all(), query),

  getAuthor: ({ path }) => ok(authors.get(path.id)),

  createAuthor({ body }) {
    const author = authors.add(body);
    return created(author, { location: `/authors/${author.id}` });
  },

  replaceAuthor: ({ path, body }) => ok(authors.put(authors.get(path.id).id, body)),

  deleteAuthor({ path }) {
    const { id, name } = authors.get(path.id);
    if (books.all().some((book) => book.authorId === id)) throw new HttpError(409, `${name} still has books here`);
    authors.delete(id);
    return noContent();
  },
} satisfies Partial<Handlers>;
