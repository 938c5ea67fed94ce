import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { UNCHECKED } from "../../dist/gen/emit/server/unchecked.js";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const TYPESCRIPT_5 = inProject("node_modules/typescript/bin/tsc");
const LATEST_FOLDER = inProject("scripts/corpus");
const LATEST = join(LATEST_FOLDER, "node_modules/typescript/bin/tsc");

const TSCONFIG = {
  compilerOptions: {
    target: "ES2022",
    module: "NodeNext",
    lib: ["ES2022", "DOM", "DOM.Iterable", "DOM.AsyncIterable"],
    types: [],
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    verbatimModuleSyntax: true,
    skipDefaultLibCheck: true,
    rootDir: ".",
    outDir: "built",
  },
  include: ["api", "client/*.d.ts"],
};

/** Compiles the server in `folder` to built/, checks it and the client's declarations, and gives the errors. */
export function compile(folder, { checkTypes }) {
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(TSCONFIG));
  // Users' compilers skip most of the server, so this is where it is checked.
  for (const file of readdirSync(join(folder, "api")).map((name) => join(folder, "api", name)))
    writeFileSync(file, readFileSync(file, "utf8").replace(UNCHECKED, ""));
  const errorsOf = (label, compiler, ...flags) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [compiler, ...flags], {
      cwd: folder,
      encoding: "utf8",
    });
    return status === 0
      ? []
      : `${stdout}${stderr}`
          .trim()
          .split(/\n(?=\S)/)
          .map((error) => `${label}: ${error}`);
  };
  if (!existsSync(LATEST)) spawnSync("npm ci --ignore-scripts", { cwd: LATEST_FOLDER, shell: true, stdio: "inherit" });
  if (!checkTypes) return errorsOf("latest TypeScript", LATEST, "--noCheck");
  return [...errorsOf("latest TypeScript", LATEST), ...errorsOf("TypeScript 5", TYPESCRIPT_5, "--noEmit")];
}
