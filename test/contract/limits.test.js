import { join } from "node:path";
import { generateServer, HOSTS, spawnServer } from "../support/server.js";
import { casesOf, documentOf } from "./build.js";
import { operations } from "./cases/limits.js";
import { check } from "./check.js";

const { folder } = await generateServer(documentOf({ operations }));

describe.each(HOSTS)("limits on %s, with a heap of 256 MB", (host) => {
  let url;
  beforeAll(async () => {
    ({ url } = await spawnServer([
      "--max-old-space-size=256",
      "test/contract/serve-limits.js",
      join(folder, "index.ts"),
      host,
    ]));
  });
  test.each(casesOf({ operations }))("%s", (_, operation, expected) => check(url, operation, expected));
});
