// Prints package.json.
import type { Api } from "../../model/api.js";
import type { EntryPoint } from "./extras.js";

export const COMMONJS_FOLDER = "cjs";

/** "Swagger Petstore - OpenAPI 3.0" gives `swagger-petstore-openapi-3-0-client`, and "Bookstore API" `bookstore-client`. */
export function defaultPackageName({ info }: Api): string {
  const words =
    info.title
      .normalize("NFKD")
      .replace(/\p{Mark}/gu, "")
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const stem = words
    .join("-")
    .replace(/-(api|client)$/, "")
    .slice(0, 100)
    .replace(/-$/, "");
  return `${stem || "api"}-client`;
}

const SEMVER =
  /^(0|[1-9]\d{0,14})(\.(0|[1-9]\d{0,14})){2}(-(0|[1-9]\d*|\d*[a-z-][\da-z-]*)(\.(0|[1-9]\d*|\d*[a-z-][\da-z-]*))*)?$/i;

/** npm takes only semantic versions, so `v2` becomes 2.0.0 and `2024-06-20` becomes 2024.6.20. */
export function packageVersion(version: string): string {
  const bare = version.trim().replace(/^v(?=\d)|\+.*$/gi, "");
  if (SEMVER.test(bare)) return bare;
  const [, numbers = "", rest = ""] = /^(\d{1,15}(?:[.-]\d{1,15}){0,2})?(.*)$/s.exec(bare) ?? [];
  const [major = 0, minor = 0, patch = 0] = numbers.split(/[.-]/).map(Number);
  const labels = (rest.match(/[a-z\d]+/gi) ?? []).map((label) => label.replace(/^0+(?=\d+$)/, ""));
  return `${major}.${minor}.${patch}${labels.length > 0 ? `-${labels.join(".")}` : ""}`;
}

interface Contents {
  name: string;
  paths: readonly string[];
  entryPoints: readonly [name: string, entry: EntryPoint][];
  dependencies: Record<string, string>;
}

export function manifest({ info }: Api, { name, paths, entryPoints, dependencies }: Contents): string {
  const build = (module: string): object => ({
    types: `./${module}.d.ts`,
    default: paths.includes(`${module}.js`) ? `./${module}.js` : undefined,
  });
  const hasCommonJs = paths.includes(`${COMMONJS_FOLDER}/index.js`);
  const entry = (module: string): object =>
    hasCommonJs ? { require: build(`${COMMONJS_FOLDER}/${module}`), default: build(module) } : build(module);
  // Tools that do not read `exports` get the CommonJS build, where there is one.
  const main = hasCommonJs ? `./${COMMONJS_FOLDER}/index` : "./index";
  const subpaths = ["operations", ...entryPoints.map(([module]) => module)];
  const peers = entryPoints.flatMap(([, { peers = {} }]) => Object.entries(peers));
  const fields = {
    name,
    version: packageVersion(info.version),
    description: `A typed fetch client for ${info.title}`,
    // The specification's own example is "Apache 2.0", where npm wants the SPDX name.
    license: info.license?.replace(/^Apache( License)?,?( Version)? 2(\.0)?$/i, "Apache-2.0").replace(/ License$/i, ""),
    type: "module",
    sideEffects: false,
    engines: { node: ">=20.19" },
    main: `${main}.js`,
    types: `${main}.d.ts`,
    exports: {
      ".": entry("index"),
      ...Object.fromEntries(subpaths.map((module) => [`./${module}`, entry(module)])),
      "./package.json": "./package.json",
    },
    files: [...new Set(paths.map((path) => path.split("/")[0]))].sort(),
    dependencies: objectUnlessEmpty(Object.entries(dependencies)),
    peerDependencies: objectUnlessEmpty(peers),
    peerDependenciesMeta: objectUnlessEmpty(peers.map(([peer]) => [peer, { optional: true }])),
  };
  return `${JSON.stringify(fields, undefined, 2)}\n`;
}

function objectUnlessEmpty(entries: [string, unknown][]): object | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
