// The schemas that get a name: the author's components, and whatever else a `$ref` leads to.

import { basename, dirname, relative } from "node:path/posix";
import { append } from "../../support/lists.js";
import type { Schema } from "../reading/document.js";
import type { SourceFile } from "../source/file.js";
import type { Node } from "../source/node.js";

export interface NamedSchema {
  /** What `$ref`s hold until every schema is known and names can be given. */
  key: string;
  node: Node;
  schema: Schema;
  /** Its key among the components of the main file, if it has one. */
  component?: string;
  /** For a copy that `$dynamicRef` called for, the resources whose anchors it is bound to. */
  boundBy: Node[];
}

/** Keys that say where a schema is kept, and nothing of what it is. */
const STRUCTURE = new Set(
  `components schemas definitions $defs properties paths content schema requestBody responses parameters headers
  requestBodies`.split(/\s+/),
);
const COLLECTIONS = new Set(["schemas", "definitions", "$defs"]);

/** What the author would call a schema: the value that a discriminator selects it by. */
export function ownNameOf({ component, node }: Pick<NamedSchema, "component" | "node">): string {
  return component ?? (node.parent ? node.key : stemOf(node.file));
}

/**
 * Components keep their names. Any other schema gets its key or file name, and where that clashes, as many of the keys,
 * the file name and the folders around it as tell it apart. Names so depend on nothing but the schemas that clash.
 */
export function nameSchemas(schemas: readonly NamedSchema[], main: SourceFile): Map<string, string> {
  const names = new Map(
    schemas.flatMap(({ key, component }) => (component === undefined ? [] : [[key, component] as const])),
  );
  const taken = new Set(names.values());
  let waiting = schemas
    .filter(({ key }) => !names.has(key))
    .map((named) => ({ key: named.key, candidates: candidatesOf(named, main) }));

  for (let rank = 0; waiting.length > 0; rank++) {
    const claimants = new Map<string, string[]>();
    for (const { key, candidates } of waiting) {
      const candidate = candidates[Math.min(rank, candidates.length - 1)] ?? "Schema";
      append(claimants, candidate, key);
    }
    const isLast = waiting.every(({ candidates }) => rank >= candidates.length - 1);
    for (const [candidate, keys] of claimants) {
      if (!isLast && (keys.length > 1 || taken.has(candidate))) continue;
      for (const key of keys.sort()) names.set(key, claim(candidate, taken));
    }
    waiting = waiting.filter(({ key }) => !names.has(key));
  }
  return names;
}

export function claim(candidate: string, taken: Set<string>): string {
  let name = candidate;
  for (let count = 2; taken.has(name); count++) name = `${candidate}${count}`;
  taken.add(name);
  return name;
}

function candidatesOf({ node, boundBy }: NamedSchema, main: SourceFile): string[] {
  const suffix = boundBy.map((resource) => `For${joined(wordsOf(resource, main).own)}`).join("");
  const { own, around } = wordsOf(node, main);
  const plain = own.length === 1 ? own.join("") : joined(own);
  const qualified = around.map((_, index) => joined([...around.slice(0, index + 1).reverse(), ...own]));
  return [plain || "Schema", ...qualified].map((name) => name + suffix);
}

/** The words that a name cannot do without, and those that may qualify it, innermost first. */
function wordsOf(node: Node, main: SourceFile): { own: string[]; around: string[] } {
  const steps = node.lineage.slice(1);
  const start = steps.findLastIndex(({ parent }) => parent !== undefined && COLLECTIONS.has(parent.key));
  const [file = "", ...folders] = fileWords(node.file, main);
  const inner = stepWords(steps.slice(Math.max(start, 0)));
  // A part of a schema that is a whole file needs that file's name.
  const needsFile =
    start === -1 && (inner.length === 0 || /^(?:properties|items|allOf|oneOf|anyOf)$/.test(steps[0]?.key ?? ""));
  const own = needsFile ? [file, ...inner] : inner;
  const around = [...stepWords(steps.slice(0, Math.max(start, 0))).reverse(), file, ...folders];
  return { own, around: around.filter((word) => joined([word]) !== joined(own.slice(0, 1))) };
}

function stepWords(steps: Node[]): string[] {
  return steps.flatMap((step) => {
    const holder = step.parent?.key ?? "";
    if (COLLECTIONS.has(holder) || (holder === "properties" && step.key !== "properties")) return step.key;
    if (STRUCTURE.has(step.key) || holder === "content") return [];
    return step.parent?.isList ? (step.stringAt("name") ?? step.key) : step.key;
  });
}

/** The file's name, then its folders. Where the main file lies, and what it is called, must not show in any name. */
function fileWords(file: SourceFile, main: SourceFile): string[] {
  const folders = relative(dirname(pathOf(main)), dirname(pathOf(file))).split("/");
  return file === main ? [] : [stemOf(file), ...folders.filter((folder) => folder !== "..").reverse()];
}

function stemOf(file: SourceFile): string {
  return basename(pathOf(file)).replace(/(?:\.schema)?\.(?:json|ya?ml)$/i, "");
}

function pathOf({ name }: SourceFile): string {
  return `/${name.replaceAll("\\", "/")}`;
}

function joined(words: string[]): string {
  return words
    .flatMap((word) => word.split(/[^\p{L}\p{N}]+/u))
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");
}
