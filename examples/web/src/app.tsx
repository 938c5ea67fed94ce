import { type QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { BookForm } from "./book-form";
import { BookList } from "./book-list";

export function App({ cache }: { cache: QueryClient }) {
  return (
    <QueryClientProvider client={cache}>
      <h1>Bookstore</h1>
      <main>
        <BookList />
        <BookForm />
      </main>
    </QueryClientProvider>
  );
}
