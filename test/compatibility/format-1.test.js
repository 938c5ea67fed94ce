// Users commit generated code and a config. These frozen ones stand for theirs: every later release must take them as they are.
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildApi } from "specwire/generated";
import { createApi } from "../fixtures/format-1/api/index.js";
import { definition } from "../fixtures/format-1/api/operations.js";
import { createClient } from "../fixtures/format-1/client/index.js";
import { specwire } from "../gen/cli/support.js";
import { contentsOf, folderWith } from "../support/folder.js";
import { serve } from "../support/server.js";
import { options, testFrozenServer } from "./frozen-server.js";

const url = await serve(createApi(options));

testFrozenServer("format-1", url);

test("code from a newer generator is refused, with what to do", () => {
  expect(() => buildApi({ ...definition, formatVersion: 99 }, options)).toThrow(
    /has format 99.*Upgrade the specwire package/,
  );
});

async function expectCallsToWork(create) {
  const client = create({ baseUrl: url, auth: { bearer: "t", key: "k" } });
  const thing = { big: 2n ** 60n, raw: Uint8Array.of(0, 255) };
  const copied = await client.copyThing({ path: { ids: [1, 2], rest: "a/b" }, query: { deep: { x: 3 } }, body: thing });
  expect(copied).toMatchObject({ ok: true, status: 201, body: { ...thing, id: 1 }, headers: { "x-at": { x: 1 } } });
  const mirrored = await client.mirror(
    { contentType: "application/cbor", body: [{ x: 1 }] },
    { accept: "application/cbor" },
  );
  expect(mirrored.body).toEqual([{ x: 1 }]);
}

test("the frozen client calls it", () => expectCallsToWork(createClient));

test("the frozen config generates over the frozen client, and the same calls work", async () => {
  const frozen = Object.entries(contentsOf(fileURLToPath(new URL("../fixtures/format-1", import.meta.url))));
  // The frozen server has no list of its files, so the generator would not replace it.
  const folder = folderWith(Object.fromEntries(frozen.filter(([path]) => !path.startsWith("api/"))));
  expect(await specwire(folder, "generate")).toMatchObject({ status: 0 });
  await expectCallsToWork((await import(pathToFileURL(join(folder, "client/index.js")).href)).createClient);
});
