// A request as one line for a POSIX shell. Each secret is a variable, such as $AUTHORIZATION.
import { toBase64 } from "../../runtime/data/base64.js";
import { printable } from "../support/printable.js";
import type { Secret, Target, Written } from "./target.js";

/** Stands on both sides of a variable's name until the text is quoted. No URL or header can hold it. */
const MARK = "\0";

export function curlOf(written: Written, target: Target): string {
  const { method, body } = written;
  const { url, headers } = target.complete(written, variableFor);
  const word = (text: string): string =>
    target
      .redact(text)
      .split(MARK)
      .map((piece, index) => (index % 2 === 1 ? `"$${piece}"` : piece && quoted(piece)))
      .join("");
  const words = [
    method === "HEAD" ? "curl -I" : "curl -i",
    ...(/[[\]{}]/.test(url) ? ["--globoff"] : []),
    ...(method === "GET" || method === "HEAD" ? [] : ["-X", quoted(method)]),
    word(url),
    ...[...headers].map(([name, value]) => `-H ${word(value === "" ? `${name};` : `${name}: ${value}`)}`),
  ].join(" ");
  if (!body) return words;

  const text = Buffer.from(body).toString();
  if (isPlain(text)) return `${words} --data-raw ${quoted(target.redact(text))}`;
  const escaped = target.redact(text).replace(/[\\%\n\r\t]/g, (character) => PRINTF_ESCAPES[character] ?? character);
  // Latin-1 keeps every byte as it is.
  const bytes = Buffer.from(target.redact(Buffer.from(body).toString("latin1")), "latin1");
  const source = isPlain(escaped) ? `printf -- ${quoted(escaped)}` : `echo ${toBase64(bytes)} | base64 -d`;
  return `${source} | ${words} --data-binary @-`;
}

const PRINTF_ESCAPES: Record<string, string> = { "\\": "\\\\", "%": "%%", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function isPlain(text: string): boolean {
  return printable(text) === text && !text.includes("\ufffd");
}

function variableFor({ name }: Secret): string {
  return MARK + name.toUpperCase().replace(/\W|^(?=\d)/g, "_") + MARK;
}

function quoted(text: string): string {
  return /^[\w:/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
