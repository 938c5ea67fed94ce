// The layers of docs/architecture.md, as rules for dependency-cruiser. Type imports count too.

/** From the top down. The parts of one layer stand side by side, and do not import each other. */
const RUNTIME = [["webhooks/"], ["server/", "client/"], ["definition.ts"], ["formats/"], ["http/"], ["data/"]];
const SERVER = [["hosts/", "reference/"], ["pipeline/"], ["request/", "reply/"], ["routing/", "handlers/"], ["call/"]];
const GEN = [
  ["index.ts"],
  ["cli/"],
  ["tester/"],
  ["mock/", "diff/", "output/"],
  ["generate/"],
  ["check/"],
  ["samples/"],
  ["emit/"],
  ["model/"],
  ["load/"],
  ["support/"],
];

function pointDown(root, layers) {
  return layers.flatMap((layer, depth) =>
    layer.flatMap((part) => {
      const notBelow = layers
        .slice(0, depth + 1)
        .flat()
        .filter((other) => other !== part);
      if (notBelow.length === 0) return [];
      return {
        name: "imports-point-down",
        from: { path: `^${root}${part}` },
        to: { path: `^${root}(${notBelow.join("|")})` },
      };
    }),
  );
}

const rules = [
  ...pointDown("runtime/", RUNTIME),
  ...pointDown("runtime/server/", SERVER),
  ...pointDown("gen/", GEN),
  { name: "no-circle-of-folders", scope: "folder", from: {}, to: { circular: true } },
  { name: "webhooks-need-no-server", from: { path: "^runtime/webhooks/" }, to: { path: "^runtime/server/" } },
  { name: "runtime-needs-no-generator", from: { path: "^runtime/" }, to: { path: "^gen/" } },
  { name: "entry-points-are-for-users", from: { path: "^runtime/.+/" }, to: { path: "^runtime/(?!definition)[^/]+$" } },
  {
    name: "only-commands-run-a-server-or-client",
    from: { path: "^gen/", pathNot: "^gen/(cli|mock|tester)/" },
    to: { path: "^runtime/", pathNot: "^runtime/(formats/|http/|data/|definition.ts)" },
  },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: { tsPreCompilationDeps: true, includeOnly: "^(gen|runtime)/" },
};
