import { BANNER, docComment } from "./code.js";

/**
 * The author's document as a module, for the reference page. It is JSON text, which costs the compiler nothing,
 * and is spread over lines so that a change to it can be reviewed.
 */
export function emitDocumentModule(bundled: object): string {
  const escaped = JSON.stringify(bundled, null, 1).replace(/[\\`]|\$(?=\{)/g, "\\$&");
  const comment = docComment("The OpenAPI document as one JSON text, for `referencePage`.");
  return `${BANNER}\n\n${comment}export const document: string = \`${escaped}\n\`;\n`;
}
