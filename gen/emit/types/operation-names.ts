// The names of the types that come from operations. Those of schemas are given first.

import type { Api, Content, Operation } from "../../model/api.js";
import { Namer, pascalCase, typeNames } from "../../model/names.js";
import { append } from "../../support/lists.js";

export interface HandlerTypeNames {
  operation: Operation;
  request: string;
  reply: string;
}

/** Documents often have a schema called `CreateBookRequest`. The schema keeps that name. */
export function handlerTypeNames(operations: Operation[], taken: ReadonlySet<string>): HandlerTypeNames[] {
  const counts = new Map<string, number>();
  for (const stem of operations.map(({ name }) => pascalCase(name))) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  const namer = new Namer(taken);
  return operations.map((operation) => {
    const stem = counts.get(pascalCase(operation.name)) === 1 ? pascalCase(operation.name) : operation.name;
    const claim = (suffix: string): string =>
      namer.claim(taken.has(stem + suffix) ? `${stem}Handler${suffix}` : stem + suffix);
    return { operation, request: claim("Request"), reply: claim("Reply") };
  });
}

/** The body of a response that operations share by `$ref`. */
export interface SharedResponse {
  name: string;
  /** Of the type that a handler may return, where that differs. */
  replyName: string;
  description: string | undefined;
  content: Content[];
}

/** For each body of a shared response, that response. Its names give way to all others. */
export function sharedResponses(api: Api, taken: ReadonlySet<string>): Map<Content, SharedResponse> {
  const uses = new Map<string, Operation["responses"]>();
  for (const response of api.operations.flatMap(({ responses }) => responses))
    if (response.name !== undefined) append(uses, response.name, response);
  const ofHandlers = handlerTypeNames(api.operations, taken).flatMap(({ request, reply }) => [request, reply]);
  const others = new Set([...taken, ...ofHandlers]);
  const identifiers = typeNames([...uses.keys()]);
  const namer = new Namer([...others, ...identifiers.values()]);
  const shared = new Map<Content, SharedResponse>();
  for (const [written, identifier] of identifiers) {
    const responses = uses.get(written) ?? [];
    const { description, content = [] } = responses[0] ?? {};
    const isThatSchema = ({ kind, schema }: Content): boolean =>
      kind === "value" && api.resolve(schema, "response").reference?.name === written;
    if (content.every(isThatSchema)) continue;
    const name = others.has(identifier) ? namer.claim(`${identifier}Response`) : identifier;
    const response = { name, replyName: namer.claim(`${name}Reply`), description, content };
    for (const one of responses.flatMap(({ content }) => content)) shared.set(one, response);
  }
  return shared;
}
