import { QueryClient } from "@tanstack/react-query";
import { cleanup, fireEvent, render, screen } from "@testing-library/react";
import { setupServer } from "msw/node";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { api } from "./api";
import { App } from "./app";
import type { Book } from "./client";
import { allMocks, createBookMock, listBooksMock } from "./client/mocks";

const server = setupServer(...allMocks(api));
beforeAll(() => server.listen({ onUnhandledRequest: "error" }));
afterEach(() => {
  cleanup();
  server.resetHandlers();
});
afterAll(() => server.close());

const book = (id: number): Book => ({ id, title: `Volume ${id}`, authorId: 1, genre: "poetry", price: 5 });

async function open() {
  render(<App cache={new QueryClient({ defaultOptions: { queries: { retry: false } } })} />);
  await screen.findAllByRole("option", { name: "Jane Austen" });
}

function add(title: string, price: string) {
  fireEvent.change(screen.getByLabelText(/Title/), { target: { value: title } });
  fireEvent.change(screen.getByLabelText(/Price/), { target: { value: price } });
  fireEvent.click(screen.getByRole("button", { name: "Add" }));
}

test("with no reply given, the list shows the document's examples", async () => {
  await open();
  expect(await screen.findAllByText("Emma")).not.toHaveLength(0);
});

test("the list grows by a page, until one is not full", async () => {
  const books = [1, 2, 3, 4, 5, 6].map(book);
  server.use(
    listBooksMock(api, ({ request }) => {
      const offset = Number(new URL(request.url).searchParams.get("offset"));
      return { status: 200, body: books.slice(offset, offset + 5) };
    }),
  );
  await open();
  fireEvent.click(await screen.findByRole("button", { name: "Show more" }));
  await screen.findByText("Volume 6");
  expect(screen.getAllByRole("listitem")).toHaveLength(6);
  expect(screen.queryByRole("button", { name: "Show more" })).toBeNull();
});

test("the form says what breaks the schema", async () => {
  await open();
  add("", "-1");
  expect(screen.getAllByRole("alert").map((alert) => alert.closest("label")?.firstChild?.textContent?.trim())).toEqual([
    "Title",
    "Price",
  ]);
});

test("a new book appears in the list", async () => {
  const books = [book(1)];
  server.use(
    listBooksMock(api, () => ({ status: 200, body: books })),
    createBookMock(api, async ({ request }) => {
      const added = { ...(await request.json()), id: 2 };
      books.push(added);
      return { status: 201, body: added };
    }),
  );
  await open();
  add("Lady Susan", "4.5");
  expect((await screen.findByText("Lady Susan")).closest("li")?.textContent).toContain("€4.50");
});

test("a refusal shows the server's reason", async () => {
  server.use(
    createBookMock(api, { status: 422, body: { status: 422, title: "Refused", detail: "There is no author 1" } }),
  );
  await open();
  add("Lady Susan", "4.5");
  expect((await screen.findByRole("alert")).textContent).toBe("There is no author 1");
});
