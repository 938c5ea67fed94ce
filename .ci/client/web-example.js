// The built page of examples/web in headless Chromium, against the real bookstore.
// Usage: CHROMIUM=PATH web-example.js [PICTURE], where the manual's picture is docs/images/web.png.
import assert from "node:assert/strict";
import { once } from "node:events";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import express from "express";
import { toExpress } from "../../dist/runtime/server/hosts/express.js";
import { bookstore } from "../../examples/bookstore/bookstore.ts";
import { issueToken } from "../../examples/bookstore/tokens.ts";
import { launchChromium } from "./chromium.js";

const [picture] = process.argv.slice(2);
const server = express()
  .use("/api", toExpress(bookstore))
  .use(express.static(fileURLToPath(new URL("../../examples/web/dist", import.meta.url))))
  .listen(0, "127.0.0.1");
await once(server, "listening");
const browser = await launchChromium();
after(async () => {
  await browser.close();
  server.close().closeAllConnections();
});

/** A fresh page, once its first five books are there. `errors` are those that its scripts throw. */
async function open() {
  const page = await browser.newPage({ viewport: { width: 880, height: 520 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.getByRole("listitem").nth(4).waitFor();
  await page.getByLabel("Author").selectOption("Walt Whitman");
  return { page, errors };
}

async function submit(page, fields) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).fill(value);
  await page.getByRole("button", { name: "Add" }).click();
}

test("the form refuses a bad book before anything is sent", async () => {
  const { page, errors } = await open();
  const sent = [];
  page.on("request", (request) => sent.push(request.method()));
  await submit(page, { Title: "Specimen Days", Price: "-4" });
  assert.match(await page.getByRole("alert").textContent(), /must be >= 0/);
  assert.deepEqual([sent, errors], [[], []]);
  if (picture) await page.screenshot({ path: picture });
});

test("the server's refusal is shown", async () => {
  const { page } = await open();
  await submit(page, { Title: "Specimen Days", Price: "4" });
  assert.match(await page.getByRole("alert").textContent(), /401/);
});

test("the list grows by a page, and shows a book that is added", async () => {
  const { page, errors } = await open();
  await page.getByRole("button", { name: "Show more" }).click();
  await page.getByText("Leaves of Grass").waitFor();
  await submit(page, { Title: "Specimen Days", Price: "4.5", "Staff token": await issueToken("staff", "write") });
  await page.getByRole("listitem").filter({ hasText: "Specimen Days" }).waitFor();
  assert.deepEqual([await page.getByRole("listitem").count(), errors], [8, []]);
});
