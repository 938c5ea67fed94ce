// Follows the document's links from a reply to the values of a later request. A link's own server is never used.
// https://spec.openapis.org/oas/v3.2.0#runtime-expressions
import { fieldOf } from "../../runtime/client/parameters.js";
import type { Fields } from "../../runtime/data/record.js";
import { evaluateExpression } from "../../runtime/webhooks/send/expression.js";
import type { Link, Parameter } from "../load/reading/document.js";
import type { Operation, Response } from "../model/api.js";
import { append } from "../support/lists.js";
import type { Arguments } from "./arguments.js";

const MOST_KEPT = 4;

/** What an expression can refer to. */
export interface Source {
  method: string;
  url: string;
  statusCode: number;
  request: Arguments;
  response: { headers: Fields; body: unknown };
}

export interface Linked {
  /** By a parameter's name, which may have its location before it: `id` or `path.id`. */
  parameters: Map<string, unknown>;
  body: unknown;
  isCreated: boolean;
}

export class Links {
  readonly #operations: readonly Operation[];
  readonly #linked = new Map<Operation, Linked[]>();

  constructor(operations: readonly Operation[]) {
    this.#operations = operations;
  }

  /** Gives the values that it took from the exchange. */
  learn({ links = [] }: Response, source: Source): Linked[] {
    return links.flatMap((link) => {
      const operation = this.#operations.find((one) => leadsTo(link, one));
      const isCreated = source.method === "POST";
      if (!operation || this.to(operation).filter((one) => one.isCreated === isCreated).length >= MOST_KEPT) return [];
      const values = link.parameters.map(([name, value]) => [name, evaluate(value, source)] as const);
      const linked = { parameters: new Map(values), body: evaluate(link.requestBody, source), isCreated };
      if (values.some(([, value]) => value === undefined)) return [];
      append(this.#linked, operation, linked);
      return linked;
    });
  }

  /** What this run created comes first. */
  to(operation: Operation): Linked[] {
    return this.#linked.get(operation)?.toSorted((one, other) => Number(other.isCreated) - Number(one.isCreated)) ?? [];
  }
}

export function linkedValue(linked: Linked | undefined, { in: place, name }: Parameter): unknown {
  const spelt = (key: string): string => (place === "header" ? key.toLowerCase() : key);
  return [...(linked?.parameters ?? [])].find(([key]) => [`${place}.${name}`, name].includes(spelt(key)))?.[1];
}

function leadsTo({ to }: Link, { operationId, method, path }: Operation): boolean {
  return typeof to === "string" ? to === operationId : to.path === path && to.method === method;
}

/** A constant, an expression, or text with expressions in braces. */
function evaluate(value: unknown, source: Source): unknown {
  if (typeof value !== "string") return value;
  if (/^\$(url$|method$|statusCode$|request\.|response\.)/.test(value)) return valueOfExpression(value, source);
  const pieces = value
    .split(/\{(\$[^}]*)\}/)
    .map((piece, index) => (index % 2 === 1 ? valueOfExpression(piece, source) : piece));
  return pieces.includes(undefined) ? undefined : pieces.join("");
}

function valueOfExpression(expression: string, { method, url, statusCode, request, response }: Source): unknown {
  const { path = {}, query = {}, headers, body } = request;
  const header = (name: string): string | undefined => fieldOf(headers, name) as string | undefined;
  return evaluateExpression(
    expression,
    { method, url, path, query, body, header },
    { ...response, status: statusCode },
  );
}
