// A page for exploring an API in a browser. Every string in the value is text on it, never markup.
import { toBase64 } from "../../data/base64.js";
import { type Fields, isRecord } from "../../data/record.js";
import type { Shape } from "../../data/shape.js";
import type { Format } from "../format.js";
import { refuseFile } from "../support/files.js";
import { TextOutput } from "../support/text-output.js";
import { STYLE } from "./style.js";

export const html = {
  encode(value, { shape }) {
    const title = escapeHtml(titleOf(shape));
    const out = new TextOutput();
    out.write(`<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<main>`);
    render(out, value);
    out.write("</main>\n</body>\n</html>\n");
    return out.finish();
  },
} satisfies Format;

function titleOf(shape: Shape): string {
  return shape.name ?? (shape.type === "array" && shape.items.name ? `${shape.items.name} list` : "Response");
}

function render(out: TextOutput, value: unknown): void {
  refuseFile(value, "HTML");
  if (Array.isArray(value)) renderList(out, value);
  else if (isRecord(value)) renderRecord(out, value);
  else out.write(renderScalar(value));
}

function renderWithin(out: TextOutput, tag: string, value: unknown): void {
  out.write(`<${tag}>`);
  render(out, value);
  out.write(`</${tag}>`);
}

function renderScalar(value: unknown): string {
  if (typeof value === "string") return renderText(value);
  if (value instanceof Uint8Array)
    return `<details><summary>${value.length} bytes</summary><code>${toBase64(value)}</code></details>`;
  return value === null ? note("null") : `<code>${value}</code>`;
}

function renderText(text: string): string {
  if (text === "") return note("empty");
  return /^\d{4}-\d\d-\d\d(?:T[\d:.]{5,18}(?:Z|[+-]\d\d:\d\d))?$/.test(text)
    ? `<time>${text}</time>`
    : `<span>${withLinks(text)}</span>`;
}

function note(text: string): string {
  return `<small>${text}</small>`;
}

function renderRecord(out: TextOutput, record: Fields): void {
  const names = Object.keys(record);
  out.write(names.length === 0 ? note("no fields") : "<dl>");
  for (const name of names) {
    out.write(`<dt>${escapeHtml(name)}</dt>`);
    renderWithin(out, "dd", record[name]);
  }
  if (names.length > 0) out.write("</dl>");
}

function renderList(out: TextOutput, items: unknown[]): void {
  const columns = columnsOf(items);
  if (columns.length > 0) renderTable(out, items as Fields[], columns);
  else if (items.length === 0) out.write(note("no items"));
  else {
    out.write("<ul>");
    for (const item of items) renderWithin(out, "li", item);
    out.write("</ul>");
  }
}

const MOST_COLUMNS = 12;

/** None where the items are not all objects, or a table would be too wide to read. */
function columnsOf(items: unknown[]): string[] {
  const names = new Set<string>();
  for (const item of items) {
    if (!isRecord(item)) return [];
    for (const name in item) if (names.add(name).size > MOST_COLUMNS) return [];
  }
  return [...names];
}

function renderTable(out: TextOutput, records: Fields[], columns: string[]): void {
  const head = columns.map((name) => `<th scope="col">${escapeHtml(name)}</th>`).join("");
  out.write(`<table><thead><tr>${head}</tr></thead><tbody>\n`);
  for (const record of records) {
    out.write("<tr>");
    for (const name of columns) {
      if (Object.hasOwn(record, name)) renderWithin(out, "td", record[name]);
      else out.write("<td></td>");
    }
    out.write("</tr>\n");
  }
  out.write("</tbody></table>");
}

const ONLY_URL = /^https?:\/\/[^\s<>"]+$/i;
// Within a sentence, punctuation at the end is not part of the address.
const URL_IN_TEXT = /\b(https?:\/\/[^\s<>"]{0,2000}[\w/=#])/i;

function withLinks(text: string): string {
  if (ONLY_URL.test(text)) return link(text);
  if (!text.includes("://")) return escapeHtml(text);
  return text
    .split(URL_IN_TEXT)
    .map((piece, index) => (index % 2 === 1 ? link(piece) : escapeHtml(piece)))
    .join("");
}

function link(url: string): string {
  return `<a href="${escapeHtml(url)}" rel="noreferrer">${escapeHtml(url)}</a>`;
}

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ESCAPES[character] as string);
}
