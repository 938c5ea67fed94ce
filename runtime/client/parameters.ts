// Writes a call's parameters and credentials into its URL, headers and cookies.
import { type Arguments, cannotCall, type Operation, type Parameter } from "./operation.js";
import type { Options } from "./options.js";

export type Given = [parameter: Parameter, value: unknown];

interface Written {
  url: string;
  headers: Map<string, string | undefined>;
  cookies: string[];
}

export function writeParameters(
  operation: Operation,
  options: Options,
  args: Arguments,
  credentials: Given[],
): Written {
  let { path, parameters = [] } = operation;
  const given = parameters.map((parameter): Given => {
    const { in: place, name } = parameter;
    const own = fieldOf(args[place], name);
    // The headers among the options are finished text, and go to every operation.
    return [parameter, own === undefined && place !== "headers" ? fieldOf(options[place], name) : own];
  });

  const query: string[] = [];
  const cookies: string[] = [];
  const headers: Written["headers"] = new Map();
  for (const [parameter, input] of [...given, ...credentials]) {
    const { in: place, name, style, prepare, encode = place === "headers" ? String : encodeURIComponent } = parameter;
    const pieces = style(name, prepare && input !== undefined ? prepare(input) : input, encode, parameter.explode);
    if (place === "headers") headers.set(name, pieces[0]);
    else if (place !== "path") (place === "query" ? query : cookies).push(...pieces);
    else if (pieces[0] || (parameter.wildcard && input === "")) path = path.split(`{${name}}`).join(pieces[0]);
    else cannotCall(operation, `path.${name} is empty`);
  }
  // Every URL parser resolves these, encoded or not, and the request would reach another resource.
  if (/\/(\.|%2E){1,2}(\/|$)/.test(path)) cannotCall(operation, 'a path segment is "." or ".."');
  return { url: baseUrlOf(operation, options) + path + (query[0] ? `?${query.join("&")}` : ""), headers, cookies };
}

/** Never what every object inherits: a parameter may be called `constructor`. */
export function fieldOf(fields: object | undefined, name: string): unknown {
  return fields && (Object.hasOwn(fields, name) || !(name in {}))
    ? (fields as Record<string, unknown>)[name]
    : undefined;
}

/** What the steps of a JSON Pointer lead to. */
export function valueAt(root: unknown, steps: readonly string[]): unknown {
  return steps.reduce((value, step) => (typeof value === "object" ? fieldOf(value ?? {}, step) : undefined), root);
}

export function baseUrlOf(operation: Operation, { baseUrl = operation.baseUrl }: Options): string {
  const base = `${baseUrl}`.includes("://")
    ? baseUrl
    : new URL(baseUrl, globalThis.location?.origin ?? cannotCall(operation, "it needs an absolute baseUrl"));
  return `${base}`.replace(/\/$/, "");
}

/** The URL of a call. It has the API keys that are given as text: no function is asked for one. */
export function urlOf(operation: Operation, options: Options, args: Arguments = {}): string {
  const requirements = operation.security?.map((schemes) =>
    schemes.map((scheme): Given => [scheme, fieldOf(options.auth, scheme.scheme)]),
  );
  const met = requirements?.find((given) => given.every(([, credential]) => credential)) ?? [];
  const keys = met.filter(([scheme, credential]) => scheme.in === "query" && typeof credential === "string");
  return writeParameters(operation, options, args, keys).url;
}
