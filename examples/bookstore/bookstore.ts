import { referencePage } from "specwire/reference";
import { document } from "./api/document.js";
import { createApi } from "./api/index.js";
import { authorHandlers } from "./handlers/authors.js";
import { bookHandlers } from "./handlers/books.js";
import { requireBook } from "./handlers/current-book.js";
import { reviewHandlers } from "./handlers/reviews.js";
import { requestId } from "./request-id.js";
import { checkToken } from "./tokens.js";

export const bookstore = createApi({
  security: { bearer: checkToken },
  handlers: { ...bookHandlers, ...authorHandlers, ...reviewHandlers },
  // The handlers store a body as it is. Without this, a caller could add properties that its type does not show.
  unknownProperties: "strip",
  middleware: [requireBook],
  operations: { uploadCover: { limits: { upload: 5 * 2 ** 20 } } },
  conditional: true,
  // Unlike middleware, this hook sees refusals too, which are the responses that callers ask about.
  onResponse({ headers }, { get }) {
    headers["x-request-id"] = get(requestId);
  },
  reference: referencePage(document),
});
