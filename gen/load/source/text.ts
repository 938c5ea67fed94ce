// Bytes, as editors save them, to text; and offsets in that text to lines and columns.

export interface DecodedText {
  text: string;
  /** Where the first byte stands that is not valid in the file's encoding. */
  invalidAt?: number;
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Every line ending becomes LF. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const encoding = encodingOf(bytes);
  const decode = (fatal: boolean): string =>
    new TextDecoder(encoding, { fatal })
      .decode(bytes)
      .replace(/^\ufeff+/, "")
      .replace(/\r\r?\n|\r/g, "\n");
  try {
    return { text: decode(true) };
  } catch {
    const text = decode(false);
    return { text, invalidAt: text.indexOf("\ufffd") };
  }
}

/** Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII in any document. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

export class Lines {
  readonly #text: string;
  readonly #starts = [0];

  constructor(text: string) {
    this.#text = text;
    for (let end = text.indexOf("\n"); end !== -1; end = text.indexOf("\n", end + 1)) this.#starts.push(end + 1);
  }

  locate(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.#starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.#starts[low] ?? 0) + 1 };
  }

  /** The text of a line, counted from 1. */
  at(line: number): string | undefined {
    const start = this.#starts[line - 1];
    if (start === undefined) return undefined;
    return this.#text.slice(start, (this.#starts[line] ?? this.#text.length + 1) - 1);
  }
}
