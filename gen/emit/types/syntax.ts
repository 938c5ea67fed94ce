// The syntax and layout of TypeScript types.
import { indent, key } from "../code.js";

const LINE_WIDTH = 100;

/** The members of a union. With none, it is `never`. */
export type Type = readonly Member[];

interface Member {
  text: string;
  /** It is an intersection or starts with `readonly`, so it needs parentheses before `[]` or `?`. */
  hasOperator?: boolean;
}

export const UNKNOWN = atom("unknown");

export function atom(text: string): Type {
  return [{ text }];
}

export function union(types: readonly Type[]): Type {
  if (types.includes(UNKNOWN)) return UNKNOWN;
  return [...new Map(types.flat().map((member) => [member.text, member])).values()];
}

export function intersection(types: readonly Type[]): Type {
  const parts = types.filter((type) => type !== UNKNOWN);
  if (parts.some((type) => type.length === 0)) return [];
  if (parts.length < 2) return parts[0] ?? UNKNOWN;
  const texts = parts.map((type) => (type.length > 1 ? operand(type) : print(type)));
  return [{ text: [...new Set(texts)].join(" & "), hasOperator: true }];
}

export function print(type: Type): string {
  return unionType(type.map(({ text }) => text));
}

/** A type as it can stand before `[]` or `?`. */
export function operand(type: Type): string {
  const text = print(type);
  return type.length > 1 || type[0]?.hasOperator ? `(${text}${startsOnNewLine(text) ? "\n" : ""})` : text;
}

/** An object type, on one line where that is short. */
export function objectType(members: readonly string[]): string {
  if (members.length === 0) return "{}";
  const line = members.join("; ");
  return line.length > LINE_WIDTH || line.includes("\n") ? `{\n${indent(members.join(";\n"))};\n}` : `{ ${line} }`;
}

/** A union, on one line where that is short. A long one starts with a line break. */
export function unionType(types: readonly string[]): string {
  const distinct = [...new Set(types)];
  const line = distinct.join(" | ");
  const width = distinct.reduce((sum, type) => sum + (type.includes("\n") ? 0 : type.length + 3), 0);
  if (distinct.length < 2 || (width <= LINE_WIDTH && !distinct.some(startsOnNewLine))) return line || "never";
  return distinct.map((type) => (startsOnNewLine(type) ? type : `\n  | ${type.replaceAll("\n", "\n    ")}`)).join("");
}

/** A type after its `name:` or `type Name =`. */
export function labelled(label: string, type: string): string {
  return startsOnNewLine(type) ? label + type : `${label} ${type}`;
}

/** A key of an object type, where `__proto__` is a name like any other. */
export function typeKey(name: string): string {
  return name === "__proto__" ? name : key(name);
}

function startsOnNewLine(type: string): boolean {
  return type.startsWith("\n");
}
