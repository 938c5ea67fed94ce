// Makes a key of `paths`, and the parameters that go with it, into a route that can be matched.
import type { OperationObject, Parameter, Schema } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { defaultStyle } from "./styles.js";

type Route = Pick<OperationObject, "path" | "fixedQuery" | "parameters">;

// A `?` between braces belongs to the variable.
const PATH_KEY = /^((?:[^?#]|(?<=\{[^{}]*)\?(?=[^{}]*\}))*)(?:\?([^#]*))?(#.*)?$/s;

export function readRoute(key: Node, declared: Parameter[], reader: Reader): Route {
  // `{?a,b}` is how URI templates list query parameters.
  const [, written = "", query = "", fragment] = PATH_KEY.exec(key.key.replace(/\{[?&][^{}]*\}/g, "")) ?? [];
  if (fragment !== undefined) {
    const message = `A request never carries the fragment ${quote(fragment)}, so it is left out`;
    reader.problems.warn(key, "path-fragment", message, "Remove it, and merge operations that then share a route.");
  }
  const { path, wildcard } = standardTemplate(written, namesIn("path", declared));
  if (path !== written) {
    const message = `The path ${quote(written)} is read as ${quote(path)}`;
    reader.problems.warn(key, "invalid-path", message, "Write it that way.");
  }
  const { fixedQuery, implied } = readQuery(query, declared, key, reader);
  const parameters = [...matchToPath(path, declared, key, reader), ...implied];
  for (const parameter of parameters)
    if (parameter.in === "path" && parameter.name === wildcard) parameter.wildcard = true;
  for (const parameter of parameters) checkWildcard(parameter, path, key, reader);
  return { path, ...(fixedQuery.length > 0 && { fixedQuery }), parameters };
}

function namesIn(location: Parameter["in"], parameters: Parameter[]): Set<string> {
  return new Set(parameters.filter((parameter) => parameter.in === location).map(({ name }) => name));
}

/**
 * Rewrites the templates of web frameworks and gateways: `:id`, `{{id}}`, `{id?}`, `{id:\d+}`, gRPC's `{name=PATTERN}`,
 * and `{rest+}` or `{*rest}` for a wildcard.
 */
function standardTemplate(written: string, declared: Set<string>): { path: string; wildcard?: string } {
  let wildcard: string | undefined;
  const path = written
    .trim()
    .replace(/^\/?/, "/")
    .replace(/(?<=\/):(\w+)/g, (whole, name: string) => (declared.has(name) ? `{${name}}` : whole))
    .replace(/\{(\{[^{}]+\})\}/g, "$1")
    .replace(/\{([\w.]+)=([^{}]*\*[^{}]*)\}/g, (whole, name: string, pattern: string) =>
      declared.has(`${name}=${pattern}`) ? whole : resourcePath(name, pattern),
    )
    .replace(/\{((?:[^{}]|\{[\d,]+\})+)\}/g, (whole, inside: string) => {
      if (declared.has(inside)) return whole;
      const [, before, name = inside, after] = /^\s*([*+]*)([^*+?:\s]+)([*+]*)\??\s*(?::.*)?$/s.exec(inside) ?? [];
      if (before || after) wildcard = name;
      return `{${name}}`;
    });
  return { path, wildcard };
}

/** A gRPC resource name spans several segments. Each star becomes a variable, named after the segment before it. */
function resourcePath(name: string, pattern: string): string {
  return pattern.replace(/(?:(\w+)\/)?\*(\*?)/g, (_, collection: string | undefined, rest: string) =>
    collection === undefined ? `{${name}${rest}}` : `${collection}/{${collection}Id${rest}}`,
  );
}

/** The parameters, with one for each variable of the path and with no other path parameter. */
function matchToPath(path: string, declared: Parameter[], key: Node, reader: Reader): Parameter[] {
  const { problems, origins } = reader;
  const variables = [...path.matchAll(/\{([^{}]+)\}/g)].map(([, name = ""]) => name);
  const repeated = variables.find((name, index) => variables.indexOf(name) !== index);
  if (repeated !== undefined) {
    const message = `The path has {${repeated}} twice, and a handler sees only one of its values`;
    problems.warn(key, "invalid-path", message, "Give each its own name.");
  }
  const parameters = declared.filter((parameter) => {
    if (parameter.in !== "path" || variables.includes(parameter.name)) return true;
    const message = `The path parameter ${quote(parameter.name)} is not in ${quote(path)}, and is left out`;
    problems.warn(origins.get(parameter) ?? key, "unused-path-parameter", message, "Add it to the path, or remove it.");
    return false;
  });
  for (const name of variables) {
    if (namesIn("path", parameters).has(name)) continue;
    const message = `The path parameter ${quote(name)} is not declared, and is taken as a string`;
    problems.warn(key, "undeclared-path-parameter", message, 'Declare it under "parameters".');
    parameters.push(reader.made(impliedParameter(name, "path"), key));
  }
  return parameters;
}

/** In `?action=copy&to={folder}`, the first pair is fixed and the second is a parameter. */
function readQuery(
  query: string,
  declared: Parameter[],
  key: Node,
  reader: Reader,
): { fixedQuery: [string, string][]; implied: Parameter[] } {
  const fixedQuery: [string, string][] = [];
  const implied: Parameter[] = [];
  for (const [name, value] of new URLSearchParams(query)) {
    const schema = declared.find((parameter) => value === `{${parameter.name}}`)?.schema;
    if (!/^\{.*\}$/.test(value)) fixedQuery.push([name, value]);
    else if (!namesIn("query", declared).has(name))
      implied.push(reader.made(impliedParameter(name, "query", schema), key));
  }
  if (query !== "") {
    const message = `The path holds a query string; requests must carry ${quote(`?${query}`)} to reach it`;
    reader.problems.warn(key, "path-query", message, "Declare query parameters instead.");
  }
  return { fixedQuery, implied };
}

function checkWildcard(parameter: Parameter, path: string, key: Node, { problems, origins }: Reader): void {
  if (!parameter.wildcard || (parameter.in === "path" && path.endsWith(`{${parameter.name}}`))) return;
  delete parameter.wildcard;
  // GitHub's document has this flag in the middle of paths too, where callers encode the slashes.
  if (origins.get(parameter)?.get("x-multi-segment")) return;
  const message = `${quote(parameter.name)} does not end the path, so it cannot be a wildcard`;
  problems.warn(origins.get(parameter) ?? key, "invalid-wildcard", message, "Use one only at the end of a path.");
}

function impliedParameter(name: string, location: "path" | "query", schema: Schema = { type: "string" }): Parameter {
  const [style, explode] = [defaultStyle(location), location === "query"];
  return { name, in: location, required: true, style, explode, allowReserved: false, schema, examples: [] };
}
