// Usage: node scripts/diff-corpus.mjs DOCUMENT...
// Each document must show no changes against itself, nor against its own bundle.
import { diffDocuments } from "../dist/gen/diff/index.js";
import { loadDocument } from "../dist/gen/load/index.js";

for (const path of process.argv.slice(2)) {
  const loaded = await loadDocument(path);
  const bundle = Buffer.from(JSON.stringify(await loaded.bundle()));
  const readFile = (file) => {
    if (!file.endsWith("bundle.json")) throw new Error("a bundle stands alone");
    return bundle;
  };
  const withItself = diffDocuments(loaded, await loadDocument(path));
  // A response that had a file of its own has no name in the bundle, which counts as a patch.
  const withBundle = diffDocuments(loaded, await loadDocument("bundle.json", { readFile }));
  const difference = withItself.semver !== "none" ? withItself : withBundle.changes.length > 0 && withBundle;
  console.log(`${path}: ${difference ? JSON.stringify(difference, null, 2) : "no changes"}`);
  if (difference) process.exitCode = 1;
}
