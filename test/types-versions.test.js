import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./support/folder.js";

// Most CommonJS projects have "module": "commonjs", under which TypeScript 5 does not read `exports`.
test("typesVersions has every entry point of exports", () => {
  const { exports, types, typesVersions } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const modules = Object.entries(exports)
    .map(([name, target]) => [name, target.default ?? target])
    .filter(([, file]) => file.endsWith(".js"));
  expect({ "": [types], ...typesVersions["*"] }).toEqual(
    Object.fromEntries(modules.map(([name, file]) => [name.slice("./".length), [file.replace(/\.js$/, ".d.ts")]])),
  );
});
