// Compiles every `ts` sample of the README and the manual against the bookstore, and checks their links to each other.
// Needs the build, and the bookstore's generated server.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";

const folder = resolve(".tmp/doc-samples");
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const problems = [];

// What a sample means by "the rest of your program".
const REST_OF_THE_PROGRAM = `import type { Api } from "specwire";
import type { Handlers, Security } from "./api/index.js";
export declare const handlers: Handlers;
export declare const security: Security;
export declare const api: Api;
export declare const olderApi: Api;
`;

const { options } = ts.convertCompilerOptionsFromJson(
  {
    target: "ES2023",
    module: "NodeNext",
    lib: ["ES2023"],
    types: ["node"],
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    moduleDetection: "force",
    rootDirs: [folder, resolve("examples/bookstore")],
    paths: {
      "bookstore-client": [resolve("clients/bookstore/index.d.ts")],
      "bookstore-client/*": [resolve("clients/bookstore/*.d.ts")],
    },
  },
  ".",
);

/** Each sample stands at its own line, so that an error gives the line of the page. */
function writeSamples(page) {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(({ 1: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    const file = join(folder, `${page.replace(/\W/g, "-")}-${line}.ts`);
    writeFileSync(file, "\n".repeat(line) + code);
    return { file, augments: code.includes("declare module") };
  });
}

function checkLinks(page) {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .trim()
      .replaceAll(" ", "-");
  for (const [, path, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    const isThere =
      existsSync(target) &&
      (!anchor ||
        readFileSync(target, "utf8")
          .match(/^#+ .*/gm)
          .map(anchorOf)
          .includes(anchor));
    if (!isThere) problems.push(`${page}: nothing is at ${path}${anchor ? `#${anchor}` : ""}`);
  }
}

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "handlers.ts"), REST_OF_THE_PROGRAM);
const samples = pages.flatMap(writeSamples);
pages.forEach(checkLinks);

// A sample that augments a module would change the types of all the others.
const programs = [
  samples.filter(({ augments }) => !augments),
  ...samples.filter(({ augments }) => augments).map((sample) => [sample]),
];
for (const group of programs) {
  const diagnostics = ts.getPreEmitDiagnostics(
    ts.createProgram(
      group.map(({ file }) => file),
      options,
    ),
  );
  if (diagnostics.length > 0) problems.push(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

console.log(
  problems.join("\n") || `${samples.length} samples on ${pages.length} pages compile, and their links lead somewhere.`,
);
process.exitCode = problems.length > 0 ? 1 : 0;
