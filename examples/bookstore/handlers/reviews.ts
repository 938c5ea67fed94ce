import { created, HttpError, noContent } from "specwire";
import { announceReview } from "../announce.js";
import type { Handlers } from "../api/index.js";
import { reviews } from "../store.js";
import { page } from "./page.js";

// A stored review also holds `bookId` and `email`. Neither leaves: one is undeclared, and the other is writeOnly.
export const reviewHandlers = {
  listReviews({ path, query }) {
    const matches = reviews.all().filter((review) => review.bookId === path.id);
    return page(matches, query);
  },

  createReview({ path, body }) {
    const review = reviews.add({ ...body, bookId: path.id });
    void announceReview(path.id, review);
    return created(review);
  },

  deleteReview({ path }) {
    if (reviews.get(path.reviewId).bookId !== path.id) throw new HttpError(404, "That review is of another book");
    reviews.delete(path.reviewId);
    return noContent();
  },
} satisfies Partial<Handlers>;
