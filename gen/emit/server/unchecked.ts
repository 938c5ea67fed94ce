// Checking every table and type of a large document takes a user's compiler minutes, in each of their builds. In a
// file that it does not check, it still resolves the types that their own code uses.
import { BANNER, type Files } from "../code.js";

/** Our tests remove this line, and so check the whole output. */
export const UNCHECKED = "// @ts-nocheck -- This keeps your build quick. The types below still apply to your code.";

/** `index.ts` is small and stays checked, so that a specwire which is missing or too old is reported. */
export function markUnchecked(files: Files): Files {
  const marked = (text: string): string => text.replace(BANNER, `${BANNER}\n${UNCHECKED}`);
  return new Map([...files].map(([name, text]) => [name, name === "index.ts" ? text : marked(text)]));
}
