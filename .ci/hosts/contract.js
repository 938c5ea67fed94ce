// The contract suite on Bun, for which `toFetch` has ways of its own. Takes a folder to generate servers in.
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, before, describe, test } from "node:test";
import { generate } from "../../dist/gen/index.js";
import { casesOf, documentOf, PARTS } from "../../test/contract/build.js";
import { checkOn } from "../../test/contract/check.js";
import { startHost } from "./start.js";

for (const name of PARTS) {
  const part = await import(`../../test/contract/cases/${name}.js`);
  describe(name, () => {
    let host;
    before(async () => {
      const folder = resolve(process.argv[2], name);
      const [document, server] = [join(folder, "openapi.json"), join(folder, "api")];
      const { schemas, securitySchemes } = part;
      mkdirSync(folder, { recursive: true });
      writeFileSync(document, JSON.stringify(documentOf({ ...part, components: { schemas, securitySchemes } })));
      await generate({ document, server });
      host = await startHost("bun", ["--no-install", "contract-server.js", name, server], import.meta.dirname);
    });
    after(() => host?.stop());

    for (const [title, operation, expected] of casesOf(part))
      test(title, () => checkOn("bun", `http://127.0.0.1:${host.port}`, operation, expected));
  });
}
