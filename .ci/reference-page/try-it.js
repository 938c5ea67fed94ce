// Opens the bookstore's reference page in headless Chromium, under a mount point, and sends a request from it.
// Usage: node --import tsx .ci/reference-page/try-it.js CHROMIUM [SCREENSHOT]
import assert from "node:assert/strict";
import { once } from "node:events";
import express from "express";
import { chromium } from "playwright-core";
import { toExpress } from "../../dist/runtime/server/hosts/express.js";
import { bookstore } from "../../examples/bookstore/bookstore.ts";

const [executablePath, screenshot] = process.argv.slice(2);
const server = express().use("/shop", toExpress(bookstore)).listen(0, "127.0.0.1");
await once(server, "listening");
const root = `http://127.0.0.1:${server.address().port}/shop`;

// No name resolves, so the browser can reach nothing but this server.
const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
const browser = await chromium.launch({ executablePath, args });
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  const isOurs = (url) => url.startsWith(root) || /^(data|blob):/.test(url);
  page.on("request", (request) => isOurs(request.url()) || faults.push(request.url()));
  await page.goto(`${root}/docs`);

  const operation = page.locator("#operations-books-getBook");
  await operation.locator(".opblock-summary-control").click();
  await operation.getByPlaceholder("id").fill("2");
  await operation.getByLabel("Media type").first().selectOption("application/yaml");
  await operation.getByRole("button", { name: "Execute" }).click();
  assert.match(await operation.locator(".live-responses-table .highlight-code").innerText(), /^title: Emma$/m);
  assert.equal(await operation.locator(".request-url pre").innerText(), `${root}/books/2`);
  assert.deepEqual(faults, []);
  if (screenshot)
    await page.screenshot({ path: screenshot, fullPage: true, clip: { x: 0, y: 0, width: 1200, height: 1320 } });
  console.log("The reference page reached the bookstore, and loaded nothing from elsewhere.");
} finally {
  await browser.close();
  server.close();
}
