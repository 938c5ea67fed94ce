import { resolve } from "node:path";

export default {
  // The packages lie outside this folder.
  turbopack: { root: resolve("../..") },
  // The files for Bun and Deno lie in it, and .ci/checks/doc-samples compiles the route.
  typescript: { ignoreBuildErrors: true },
};
