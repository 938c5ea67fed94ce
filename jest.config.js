export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.js"],
  testEnvironment: "<rootDir>/test/support/environment.js",
  testTimeout: 60_000,
  // Jest would use one worker on two cores.
  maxWorkers: 2,
  // A worker with a large heap needs over half a second to exit. The environment fails a file that leaves anything open.
  workerGracefulExitTimeout: 10_000,
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  // Generated code imports the package by name; tests run it against the sources.
  moduleNameMapper: {
    "^supports-color$": "<rootDir>/test/support/no-color.cjs",
    // Fastify's `inject` requires a version that is an ES module, which Jest cannot load before Node 24.
    "^cookie$": "<rootDir>/node_modules/cookie",
    "^specwire$": "<rootDir>/runtime/index.ts",
    "^specwire/(express|fastify|node|fetch)$": "<rootDir>/runtime/server/hosts/$1.ts",
    "^specwire/reference$": "<rootDir>/runtime/server/reference/index.ts",
    "^specwire/gen$": "<rootDir>/gen/index.ts",
    "^specwire/generated$": "<rootDir>/runtime/generated.ts",
    "^specwire/generated/validation$": "<rootDir>/runtime/data/validation/keywords.ts",
    "^specwire/generated/codecs/(.*)$": "<rootDir>/runtime/formats/$1/index.ts",
    "^(\\.{1,2}/.*)\\.js$": ["$1.js", "$1.ts"],
  },
};
