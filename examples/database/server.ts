import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { toNode } from "specwire/node";
import { accountsApi } from "./accounts.js";
import { openDatabase } from "./database.js";
import { migrate } from "./migrate.js";

const { DATABASE_URL, HOST = "127.0.0.1", PORT = 3000 } = process.env;

const database = openDatabase(DATABASE_URL || "data");
await migrate(database);

const server = createServer(toNode(accountsApi(database))).listen(Number(PORT), HOST, () =>
  console.log(`Listening on http://${HOST}:${(server.address() as AddressInfo).port}`),
);

server.once("close", () => database.close());
const shutDown = () => server.listening && server.close();
process.once("SIGTERM", shutDown).once("SIGINT", shutDown);
