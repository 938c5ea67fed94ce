// The entry point `specwire/reference`. Nothing else in the runtime imports it.

import type { Reference } from "../call/api-types.js";
import { referenceFiles } from "./files.js";

export interface ReferenceOptions {
  /** Where the page is, below the mount point and `basePath`. The default is `/docs`. */
  path?: string | undefined;
}

/**
 * A page on which people read the API and try it, for the `reference` option of `createApi`. It is open to anyone.
 * `document` is JSON text, as `specwire generate --reference` writes it to `document.ts`.
 */
export function referencePage(document: string, { path = "/docs" }: ReferenceOptions = {}): Reference {
  if (typeof document !== "string")
    throw new TypeError(
      "referencePage needs the `document` that `specwire generate --reference` writes to document.ts",
    );
  if (!/^(\/(?!\.\.?(\/|$))[\w.~-]+)+$/.test(path))
    throw new TypeError(`The reference page needs a path such as "/docs", not ${JSON.stringify(path)}`);
  return referenceFiles(document, path);
}
