// Makes a key of `paths`, and the parameters that go with it, into a route that can be matched.
import type { OperationObject, Parameter } from "../document.js";
import { quote } from "../problems.js";
import type { Reader } from "../reader.js";
import type { Node } from "../source/node.js";

type Route = Pick<OperationObject, "path" | "fixedQuery" | "parameters">;

const VARIABLE = /\{([^{}]+)\}/g;

export function readRoute(key: Node, declared: Parameter[], reader: Reader): Route {
  const warn = (code: string, message: string, remedy: string): void =>
    reader.problems.warn(key, code, message, remedy);
  // `{?a,b}` is how URI templates list query parameters.
  const [, written = "", query, fragment] =
    /^([^?#]*)(?:\?([^#]*))?(#.*)?$/s.exec(key.key.replace(/\{[?&][^{}]*\}/g, "")) ?? [];
  if (fragment !== undefined)
    warn(
      "path-fragment",
      `A request never carries the fragment ${quote(fragment)}, so it is left out`,
      "Remove it, and merge operations that then share a route.",
    );

  const inPath = new Map(
    declared.filter((parameter) => parameter.in === "path").map((parameter) => [parameter.name, parameter]),
  );
  const { path, wildcard } = standardTemplate(written, inPath);
  if (path !== written)
    warn("invalid-path", `The path ${quote(written)} is read as ${quote(path)}`, "Write it that way.");

  const names = [...path.matchAll(VARIABLE)].map(([, name = ""]) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined)
    warn(
      "invalid-path",
      `The path has {${repeated}} twice, and a handler sees only one of its values`,
      "Give each its own name.",
    );
  const undeclared = [...new Set(names)]
    .filter((name) => !inPath.has(name))
    .map((name) => {
      warn(
        "undeclared-path-parameter",
        `The path parameter ${quote(name)} is not declared, and is taken as a string`,
        'Declare it under "parameters".',
      );
      return textParameter(name, "path", key, reader);
    });

  const pairs = [...new URLSearchParams(query ?? "")];
  const fixedQuery = pairs.filter(([, value]) => !/^\{.*\}$/.test(value));
  if (pairs.length > 0)
    warn(
      "path-query",
      `The path holds a query string; requests must carry ${quote(`?${query}`)} to reach it`,
      "Declare query parameters instead.",
    );
  const templated = pairs.filter((pair) => !fixedQuery.includes(pair));
  const inQuery = templated.flatMap(([name, value]) => {
    if (declared.some((parameter) => parameter.in === "query" && parameter.name === name)) return [];
    return [
      reader.made(
        {
          ...textParameter(name, "query", key, reader),
          schema: inPath.get(value.slice(1, -1))?.schema ?? { type: "string" as const },
        },
        key,
      ),
    ];
  });

  const parameters = [...declared, ...undeclared, ...inQuery].filter((parameter) => {
    if (parameter.in !== "path" || names.includes(parameter.name)) return true;
    const message = `The path parameter ${quote(parameter.name)} is not in ${quote(path)}, and is left out`;
    reader.problems.warn(
      reader.origins.get(parameter) ?? key,
      "unused-path-parameter",
      message,
      "Add it to the path, or remove it.",
    );
    return false;
  });
  for (const parameter of parameters) settleWildcard(parameter, path, wildcard, key, reader);
  return { path, ...(fixedQuery.length > 0 && { fixedQuery }), parameters };
}

/** Rewrites the templates of web frameworks and gateways: `:id`, `{id:\d+}`, and `{rest+}` or `{*rest}` for a wildcard. */
function standardTemplate(written: string, declared: Map<string, Parameter>): { path: string; wildcard?: string } {
  let wildcard: string | undefined;
  const path = written
    .trim()
    .replace(/^\/?/, "/")
    .replace(/(?<=\/):(\w+)/g, (whole, name: string) => (declared.has(name) ? `{${name}}` : whole))
    .replace(/\{((?:[^{}]|\{[\d,]+\})+)\}/g, (whole, inside: string) => {
      if (declared.has(inside)) return whole;
      const [, before, name = inside, after] = /^\s*([*+]*)([^*+:\s]+)([*+]*)\s*(?::.*)?$/s.exec(inside) ?? [];
      if (before || after) wildcard = name;
      return `{${name}}`;
    });
  return { path, wildcard };
}

function settleWildcard(
  parameter: Parameter,
  path: string,
  implied: string | undefined,
  key: Node,
  reader: Reader,
): void {
  const isLast = parameter.in === "path" && path.endsWith(`{${parameter.name}}`);
  if (isLast && parameter.name === implied) parameter.wildcard = true;
  if (!parameter.wildcard || isLast) return;
  delete parameter.wildcard;
  const message = `"x-wildcard" has no effect on ${quote(parameter.name)}, which does not end the path`;
  reader.problems.warn(
    reader.origins.get(parameter) ?? key,
    "invalid-wildcard",
    message,
    "Use it only on the last path parameter.",
  );
}

function textParameter(name: string, location: "path" | "query", key: Node, reader: Reader): Parameter {
  const schema = reader.made({ type: "string" as const }, key);
  const style = location === "path" ? "simple" : "form";
  return reader.made(
    {
      name,
      in: location,
      required: true,
      style,
      explode: style === "form",
      allowReserved: false,
      schema,
      examples: [],
    },
    key,
  );
}

/** Warns of operations that share an `operationId`, or that requests cannot tell apart by their paths. */
export function warnOfClashes(operations: OperationObject[], { origins, problems }: Reader): void {
  const ids = new Map<string | undefined, Node>();
  const routes = new Map<string, Node>();
  for (const operation of operations) {
    const { operationId, method, path, fixedQuery } = operation;
    const node = origins.get(operation);
    if (!node) continue;
    const id = node.get("operationId") ?? node;
    if (operationId !== undefined && ids.has(operationId)) {
      const message = `The operationId ${quote(operationId)} is repeated, so each of its operations gets a longer name`;
      problems.warn(id, "duplicate-operation-id", message, "Give each operation its own.", ids.get(operationId));
    } else ids.set(operationId, id);

    const route = JSON.stringify([method, path.replace(VARIABLE, "{}"), fixedQuery]);
    if (routes.has(route)) {
      const message = `${method} ${path} matches the same requests as an earlier operation, which gets them unless Content-Type or required parameters tell the two apart`;
      problems.warn(node, "duplicate-route", message, "Merge the operations, or change one path.", routes.get(route));
    } else routes.set(route, node);
  }
}
