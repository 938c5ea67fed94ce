import { join } from "node:path";
import { ALL_HOSTS } from "../support/hosts.js";
import { generateServer, spawnServer } from "../support/server.js";
import { casesOf, documentOf } from "./build.js";
import { operations } from "./cases/limits.js";
import { checkOn } from "./check.js";

const { folder } = await generateServer(documentOf({ operations }));

const { printed } = await spawnServer([
  "--max-old-space-size=256",
  "test/contract/serve-limits.js",
  join(folder, "index.ts"),
]);
const urls = JSON.parse(printed);

describe.each(ALL_HOSTS)("limits on %s, with a heap of 256 MB", (host) => {
  test.each(casesOf({ operations }))("%s", (_, operation, expected) => checkOn(host, urls[host], operation, expected));
});
