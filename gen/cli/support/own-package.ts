import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

/** The copy of specwire that is running. */
export const OWN_PACKAGE: { version: string; folder: string } = {
  version: require("specwire/package.json").version,
  folder: dirname(require.resolve("specwire/package.json")),
};
