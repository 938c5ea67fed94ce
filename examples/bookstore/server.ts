import type { AddressInfo } from "node:net";
import express from "express";
import { toExpress } from "specwire/express";
import { bookstore } from "./bookstore.js";
import { changes } from "./store.js";
import { issueToken } from "./tokens.js";

const app = express()
  .use(toExpress(bookstore))
  .get("/", (_, response) => response.redirect("/docs"));

const server = app.listen(Number(process.env.PORT || 3000), "127.0.0.1", async (error) => {
  if (error) {
    console.error(`The bookstore cannot start: ${error.message}. Set PORT to use another port.`);
    process.exit(1);
  }
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  console.log(`The bookstore is open at ${url}. Browse ${url}/docs, or try:

  curl ${url}/books/1
  curl ${url}/books -H 'Accept: text/csv'
  curl ${url}/books/1 -H 'Accept: application/cbor' -s | od -c
  curl ${url}/books/1/reviews -d stars=6
  curl ${url}/changes -N
  curl ${url}/books/2 -X DELETE -i -H 'Authorization: Bearer ${await issueToken("staff", "write")}'
`);
});

/** Takes no new requests, ends the event streams, and gives the requests under way ten seconds. */
function shutDown(): void {
  server.close();
  changes.emit("close");
  setInterval(() => server.closeIdleConnections(), 100).unref();
  setTimeout(() => server.closeAllConnections(), 10_000).unref();
}
process.once("SIGTERM", shutDown).once("SIGINT", shutDown);
