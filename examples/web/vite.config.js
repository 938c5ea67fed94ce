import { defineConfig } from "vitest/config";

const bookstore = process.env.BOOKSTORE_URL ?? "http://127.0.0.1:3000";

export default defineConfig({
  // The page calls its own origin, so the bookstore needs no CORS.
  server: { proxy: { "/api": { target: bookstore, rewrite: (path) => path.slice("/api".length) } } },
  // TanStack Query marks its hooks "use client", which means nothing to a page with no server components.
  build: { rolldownOptions: { checks: { moduleLevelDirective: false } } },
  test: { environment: "jsdom" },
});
