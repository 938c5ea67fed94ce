// Writes dist/cjs, the built runtime as CommonJS, for Jest and for TypeScript's `module: node16`. Neither can require an
// ES module. Node and bundlers can, and the conditions `module-sync` and `module` in package.json give them the ES
// module either way, so that a process has one copy.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const [from, to] = ["dist/runtime", "dist/cjs"];
const files = readdirSync(from, { recursive: true });

rmSync(to, { recursive: true, force: true });
await build({
  entryPoints: files.filter((file) => file.endsWith(".js")).map((file) => join(from, file)),
  outbase: from,
  outdir: to,
  format: "cjs",
  platform: "node",
  // Jest has `import()` only behind a flag.
  supported: { "dynamic-import": false },
});
for (const file of files.filter((name) => name.endsWith(".d.ts"))) cpSync(join(from, file), join(to, file));
writeFileSync(join(to, "package.json"), '{ "type": "commonjs" }\n');

// `#viewer` is looked up in the nearest package.json, whose `imports` cannot lead out of its folder.
const usesViewer = join(to, "server/reference/files.js");
writeFileSync(usesViewer, readFileSync(usesViewer, "utf8").replace('"#viewer"', '"../../../viewer/files.cjs"'));
