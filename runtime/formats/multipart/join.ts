// Puts parts between boundaries. `FormData` will not do: it rewrites the line breaks in text, and cannot give a part a
// content type without making it a file.
import type { Bounded } from "../format.js";

export interface Part {
  readonly content: string | Uint8Array | Blob;
  readonly name?: string | undefined;
  readonly filename?: string;
  readonly type?: string | undefined;
  readonly headers?: Readonly<Record<string, string>> | undefined;
}

/** Files are not read until the body is sent. */
export function joinParts(parts: readonly Part[], mediaType?: string): Bounded<Blob> {
  const { boundary, contentType } = newBoundary(mediaType);
  const pieces: BlobPart[] = [`--${boundary}`];
  for (const piece of parts.flatMap((part) => piecesOf(part, boundary))) {
    // Each piece of a Blob costs microseconds to make and to read, so neighbouring texts become one.
    const last = pieces.at(-1);
    if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] = last + piece;
    else pieces.push(piece);
  }
  return { body: new Blob([...pieces, "--\r\n"]), contentType };
}

export function newBoundary(mediaType = "multipart/form-data"): { boundary: string; contentType: string } {
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join("-");
  return {
    boundary,
    contentType: `${mediaType.replace(/\s*;\s*boundary=("[^"]*"|[^;]*)/gi, "")}; boundary=${boundary}`,
  };
}

/** They end with the next boundary, so that a reader of a stream knows at once that the part is whole. */
export function piecesOf({ content, name, filename, type, headers }: Part, boundary: string): BlobPart[] {
  const kind = name === undefined ? filename && "attachment" : `form-data; name=${quoted(name)}`;
  const { "content-disposition": disposition = kind, ...others } = headers ?? {};
  const namesFile = filename !== undefined && !/;\s*filename=/i.test(headers?.["content-disposition"] ?? "");
  const lines = [
    disposition && `Content-Disposition: ${disposition}${namesFile ? `; filename=${quoted(filename)}` : ""}`,
    // A string always leaves as UTF-8.
    type && `Content-Type: ${typeof content === "string" ? type.replace(/(;\s*charset=)[^;]*/i, "$1utf-8") : type}`,
    ...Object.entries(others).map((header) => header.join(": ")),
  ];
  const head = lines.map((line) => (line ? `${line.replace(/[\r\n]/g, " ")}\r\n` : "")).join("");
  return [`\r\n${head}\r\n`, content as BlobPart, `\r\n--${boundary}`];
}

/** As browsers do it: https://html.spec.whatwg.org/#multipart-form-data */
function quoted(text: string): string {
  return `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
