// Copies what the reference page needs of Swagger UI into dist/, as a module.
// Depending on its package would have every user install 13 MB and a script that reports the install. A module,
// unlike a file, can also be served on hosts that have no disk.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

const SERVED = ["swagger-ui-bundle.js", "swagger-ui.css", "oauth2-redirect.js"];
const LEGAL = ["LICENSE", "NOTICE", "swagger-ui-bundle.js.LICENSE.txt"];

const source = (file) => new URL(import.meta.resolve(`swagger-ui-dist/${file}`));
const folder = new URL("../dist/viewer/", import.meta.url);

function withoutSourceMap(file) {
  return readFileSync(source(file), "utf8").replace(/\/[/*]# sourceMappingURL=.*\s*$/, "");
}

mkdirSync(folder, { recursive: true });
for (const file of LEGAL) copyFileSync(source(file), new URL(file, folder));
const files = Object.fromEntries(SERVED.map((file) => [file, withoutSourceMap(file)]));
const { version } = JSON.parse(readFileSync(source("package.json"), "utf8"));
// Bundlers keep a comment that starts with "/*!".
const notice = `/*! Swagger UI ${version}, Apache License 2.0. Its notices are in specwire's dist/viewer. */`;
// It is CommonJS so that both builds of the runtime can share it.
writeFileSync(new URL("files.cjs", folder), `${notice}\nexports.files = ${JSON.stringify(files)};\n`);
writeFileSync(new URL("index.js", folder), 'export { files } from "./files.cjs";\n');
