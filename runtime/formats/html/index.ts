// A page for exploring an API in a browser. Every string in the value is text on it, never markup.
import { toBase64 } from "../../data/base64.js";
import { type Fields, isRecord } from "../../data/record.js";
import type { Shape } from "../../data/shape.js";
import type { Format } from "../format.js";
import { refuseFile } from "../support/files.js";
import { STYLE } from "./style.js";

export const html = {
  encode(value, { shape }) {
    const title = escapeHtml(titleOf(shape));
    return `<!doctype html>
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
<main>${render(value)}</main>
</body>
</html>
`;
  },
} satisfies Format;

function titleOf(shape: Shape): string {
  return shape.name ?? (shape.type === "array" && shape.items.name ? `${shape.items.name} list` : "Response");
}

function render(value: unknown): string {
  if (typeof value === "string") return renderText(value);
  if (value === null) return note("null");
  if (typeof value !== "object") return `<code>${value}</code>`;
  if (value instanceof Uint8Array)
    return `<details><summary>${value.length} bytes</summary><code>${toBase64(value)}</code></details>`;
  refuseFile(value, "HTML");
  return Array.isArray(value) ? renderList(value) : renderRecord(value as Fields);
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

function renderRecord(record: Fields): string {
  const rows = Object.entries(record).map(([name, field]) => `<dt>${escapeHtml(name)}</dt><dd>${render(field)}</dd>`);
  return rows.length === 0 ? note("no fields") : `<dl>${rows.join("")}</dl>`;
}

function renderList(items: unknown[]): string {
  if (items.length === 0) return note("no items");
  const columns = items.every(isRecord) ? columnsOf(items) : [];
  if (columns.length > 0) return renderTable(items as Fields[], columns);
  return `<ul>${items.map((item) => `<li>${render(item)}</li>`).join("")}</ul>`;
}

const MOST_COLUMNS = 12;

/** None where a table would be too wide to read. */
function columnsOf(records: Fields[]): string[] {
  const names = new Set(records.flatMap(Object.keys));
  return names.size <= MOST_COLUMNS ? [...names] : [];
}

function renderTable(records: Fields[], columns: string[]): string {
  const head = columns.map((name) => `<th scope="col">${escapeHtml(name)}</th>`).join("");
  const cell = (record: Fields, name: string): string =>
    `<td>${Object.hasOwn(record, name) ? render(record[name]) : ""}</td>`;
  const rows = records.map((record) => `<tr>${columns.map((name) => cell(record, name)).join("")}</tr>\n`);
  return `<table><thead><tr>${head}</tr></thead><tbody>\n${rows.join("")}</tbody></table>`;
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
