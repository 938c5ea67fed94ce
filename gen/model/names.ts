import { createHash } from "node:crypto";
import type { OperationObject } from "../load/reading/document.js";
import { append } from "../support/lists.js";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield globalThis`.split(/\s+/),
);
const TYPE_WORDS = new Set(
  "any as bigint boolean infer keyof never number object readonly string symbol unique unknown".split(" "),
);

/** Whether the text can follow a dot. Compilers disagree about letters outside the Basic Multilingual Plane. */
export function isIdentifier(text: string): boolean {
  return (
    /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text) &&
    !/[\u{10000}-\u{10ffff}\u30fb\uff65]|\p{Join_Control}/u.test(text)
  );
}

/** Whether a variable or function cannot have this name. */
export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

function wordsOf(text: string): string[] {
  return [...text]
    .map((letter) => (letter !== "_" && isIdentifier(`a${letter}`) ? letter : " "))
    .join("")
    .split(" ")
    .filter(Boolean);
}

function startable(name: string): string {
  return isIdentifier(name) ? name : `_${name}`;
}

export function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function pascalCase(text: string): string {
  return startable(wordsOf(text).map(capitalise).join(""));
}

export function camelCase(text: string): string {
  const [first = "", ...others] = wordsOf(text);
  const head = first === first.toUpperCase() ? first.toLowerCase() : first.charAt(0).toLowerCase() + first.slice(1);
  return startable(head + others.map(capitalise).join(""));
}

/** Hands out distinct variable names inside one generated module. */
export class Namer {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  claim(identifier: string): string {
    let count = this.#counts.get(identifier) ?? 1;
    let name = identifier;
    while (this.#taken.has(name) || isReserved(name)) name = `${identifier}${++count}`;
    this.#counts.set(identifier, count);
    this.#taken.add(name);
    return name;
  }
}

/**
 * Gives each item the first of its candidates that no other item wants at that rank, else its first with a hash of its
 * identity. A name so depends only on the items that it clashes with, never on their order or on unrelated ones.
 */
function distinctNames<Item>(
  items: readonly Item[],
  candidates: (item: Item) => (string | undefined)[],
  identity: (item: Item) => string,
): Map<Item, string> {
  const names = new Map<Item, string>();
  const taken = new Set<string>();
  const ranked = items.map((item) => ({ item, list: candidates(item) }));
  for (let rank = 0; ranked.some(({ list }) => rank < list.length); rank++) {
    const claimants = new Map<string, Item[]>();
    for (const { item, list } of ranked) {
      const name = list[rank];
      if (name !== undefined && !names.has(item) && !taken.has(name)) append(claimants, name, item);
    }
    for (const [name, [item, second]] of claimants) {
      taken.add(name);
      if (item !== undefined && second === undefined) names.set(item, name);
    }
  }
  const namer = new Namer(taken);
  for (const { item, list } of ranked.filter(({ item }) => !names.has(item))) {
    const hash = createHash("sha256").update(identity(item)).digest("hex").slice(0, 6);
    names.set(item, namer.claim(`${list.find(Boolean)}_${hash}`));
  }
  return names;
}

function routeWords({ method, path, fixedQuery = [] }: OperationObject): string {
  return [method.toLowerCase(), path.replace(/\{([^}]*)\}/g, " by $1 "), ...fixedQuery.flat()].join(" ");
}

export function operationNames(operations: readonly OperationObject[]): Map<OperationObject, string> {
  return distinctNames(
    operations,
    (operation) => {
      const { operationId: id = "" } = operation;
      if (wordsOf(id).length === 0 && !isIdentifier(id))
        return [undefined, undefined, camelCase(routeWords(operation))];
      const converted = isIdentifier(id) ? id : camelCase(id);
      return [isIdentifier(id) ? id : undefined, converted, converted + pascalCase(routeWords(operation))];
    },
    (operation) => JSON.stringify([operation.method, operation.path, operation.fixedQuery]),
  );
}

/** A schema keeps its name where a type can have it, and is otherwise Pascal-cased. */
export function typeNames(schemaNames: readonly string[]): Map<string, string> {
  const usable = (name: string): boolean => isIdentifier(name) && !isReserved(name) && !TYPE_WORDS.has(name);
  return distinctNames(
    schemaNames,
    (name) => [usable(name) ? name : undefined, pascalCase(name), `${pascalCase(name)}Schema`],
    (name) => name,
  );
}
