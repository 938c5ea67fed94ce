import { unicodeEscape } from "../../runtime/data/quote.js";

/** Text from a document, with escapes for the characters that would move the cursor, start a line or reorder one. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, unicodeEscape);
}

/** The same for the text of a file, which keeps its line feeds and tabs. JavaScript and JSON read the escapes back. */
export function printableLines(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\p{Bidi_Control}\u2028\u2029]/gu, unicodeEscape);
}
