import { local, type ScopedMiddleware } from "specwire";
import { books } from "../store.js";

/** The book that the path names. It is loaded once, however many steps of a request ask for it. */
export const currentBook = local(({ path }) => books.get(Number(path.id)));

/** Answers 404 for every operation under a book that does not exist. */
export const requireBook = {
  prefix: "/books/{id}",
  use({ get }, next) {
    get(currentBook);
    return next();
  },
} satisfies ScopedMiddleware;
