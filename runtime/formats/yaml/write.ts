// js-yaml's `dump` is not used: it builds each level from the whole text of the one below, which takes more than
// 256 MB for some values of 40 kB.
import { toBase64 } from "../../data/base64.js";
import { type Fields, isRecord } from "../../data/record.js";
import { refuseFile } from "../support/files.js";
import { TextOutput } from "../support/text-output.js";
import { blockText, scalarText } from "./write-scalars.js";

// Every line repeats its indentation, so what lies deeper than this goes on one line, in brackets.
const DEEPEST_INDENT = 48;
// YAML 1.2.2, section 7.4.2: a longer key must be announced with `?`.
const LONGEST_IMPLICIT_KEY = 1024;

export function writeYaml(value: unknown): string | Uint8Array {
  const out = new TextOutput();
  if (isFilled(value)) writeBlock(out, value, "");
  else writeLeaf(out, value, "  ");
  return out.finish();
}

/** Whether it is a list or an object, and not an empty one. */
function isFilled(value: unknown): value is Fields | unknown[] {
  return Array.isArray(value) ? value.length > 0 : isRecord(value) && Object.keys(value).length > 0;
}

/** The caller has indented the first line. */
function writeBlock(out: TextOutput, value: Fields | unknown[], indent: string): void {
  const inner = `${indent}  `;
  const writeEntry = (isFirst: boolean, mark: string, child: unknown): void => {
    const isBlock = inner.length < DEEPEST_INDENT && isFilled(child);
    out.write((isFirst ? "" : indent) + mark + (isBlock && mark !== "-" ? `\n${inner}` : " "));
    if (isBlock) writeBlock(out, child, inner);
    else writeLeaf(out, child, inner);
  };
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) writeEntry(index === 0, "-", value[index]);
    return;
  }
  Object.keys(value).forEach((name, index) => {
    const key = scalarText(name, false);
    writeEntry(index === 0, key.length > LONGEST_IMPLICIT_KEY ? `? ${key}\n${indent}:` : `${key}:`, value[name]);
  });
}

/** The rest of a line, or for text of several lines a block of them. */
function writeLeaf(out: TextOutput, value: unknown, indent: string): void {
  const block = typeof value === "string" ? blockText(value) : undefined;
  if (!block) writeFlow(out, value, false);
  out.write(`${block?.header ?? ""}\n`);
  for (const line of block?.lines ?? []) out.write(line === "" ? "\n" : `${indent}${line}\n`);
}

function writeFlow(out: TextOutput, value: unknown, isInBrackets: boolean): void {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) {
    out.write(scalarText(value instanceof Uint8Array ? toBase64(value) : value, isInBrackets));
  } else if (Array.isArray(value)) {
    out.write("[");
    value.forEach((item, index) => {
      if (index > 0) out.write(", ");
      writeFlow(out, item, true);
    });
    out.write("]");
  } else {
    refuseFile(value, "YAML");
    out.write("{");
    Object.keys(value).forEach((name, index) => {
      const key = scalarText(name, true);
      out.write(`${index > 0 ? ", " : ""}${key.length > LONGEST_IMPLICIT_KEY ? "? " : ""}${key}: `);
      writeFlow(out, (value as Fields)[name], true);
    });
    out.write("}");
  }
}
