import { join } from "node:path";
import { generateServer, HOSTS, spawnServer } from "../support/server.js";
import { documentOf } from "./build.js";
import { operations } from "./cases/limits.js";
import { check } from "./check.js";

const { folder } = await generateServer(documentOf({ operations }));
const cases = operations.flatMap((operation) =>
  operation.cases.map((expected, index) => [`${operation.operationId}[${index}]`, operation, expected]),
);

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
  test.each(cases)("%s", (_, operation, expected) => check(url, operation, expected));
});
