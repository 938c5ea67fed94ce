import { useInfiniteQuery } from "@tanstack/react-query";
import { api } from "./api";
import { listBooksInfiniteQuery } from "./client/query";

const limit = 5;
const euros = new Intl.NumberFormat("en", { style: "currency", currency: "EUR" });

export function BookList() {
  const { data, error, fetchNextPage, isFetching } = useInfiniteQuery(
    listBooksInfiniteQuery(api, { query: { limit } }),
  );
  // Paging by offset ends at an empty page. A page that is not full saves asking for it.
  const mayHaveMore = data?.pages.at(-1)?.length === limit;

  return (
    <section>
      <h2>Catalogue</h2>
      {error && <p role="alert">{error.message}</p>}
      <ul>
        {data?.pages.flat().map(({ id, title, genre, price }) => (
          <li key={id}>
            <cite>{title}</cite> <small>{genre}</small> <span>{euros.format(price)}</span>
          </li>
        ))}
      </ul>
      {mayHaveMore && (
        <button type="button" disabled={isFetching} onClick={() => fetchNextPage()}>
          Show more
        </button>
      )}
    </section>
  );
}
