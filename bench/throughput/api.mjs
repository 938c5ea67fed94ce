import { books, loadFeed } from "./workloads.mjs";

/** The benchmark's API, from the URL of its generated module. */
export async function apiOf(generated) {
  const { createApi } = await import(generated);
  const handlers = {
    getBook: ({ path }) => ({ status: 200, body: books[path.id] }),
    listBooks: ({ query }) => ({ status: 200, body: books.slice(0, query.limit) }),
    addBook: ({ body }) => ({ status: 201, body }),
    getFeed: async () => ({ status: 200, body: await loadFeed() }),
  };
  return createApi({ handlers, allowMissing: true });
}
