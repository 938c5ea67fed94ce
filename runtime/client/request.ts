import { ifDeclared, isPlainJson, loadCodec } from "./media.js";
import type { Exchange, Operation, Parameter, Payload } from "./operation.js";
import type { Options } from "./options.js";

type Given = [parameter: Parameter, value: unknown];

export async function buildRequest(exchange: Exchange): Promise<[Request, Payload | undefined]> {
  const { operation, options, args } = exchange;
  const { path, query, headers, cookies } = await writeParameters(exchange);
  const payload = args.body === undefined ? undefined : await writeBody(exchange);
  const url = baseUrlOf(operation, options) + path + (query[0] ? `?${query.join("&")}` : "");
  const request = new Request(url, { method: operation.method, signal: options.signal, ...payload });

  const set = (value: string | undefined, name: string): unknown =>
    value !== undefined && request.headers.set(name, value);
  set(operation.offers?.[0], "accept");
  if (options.headers) new Headers(options.headers).forEach(set);
  set(ifDeclared(options.accept, operation.offers), "accept");
  set(payload?.contentType, "content-type");
  headers.forEach(set);
  if (cookies[0]) set([request.headers.get("cookie") ?? [], cookies].flat().join("; "), "cookie");
  return [request, payload];
}

interface Written {
  path: string;
  query: string[];
  headers: Map<string, string | undefined>;
  cookies: string[];
}

async function writeParameters({ operation, options, args }: Exchange): Promise<Written> {
  const { path, parameters = [], security } = operation;
  const given = parameters.map((parameter): Given => [parameter, fieldOf(args[parameter.in], parameter.name)]);
  if (security) given.push(...(await credentials(security, options.auth)));

  const written: Written = { path, query: [], headers: new Map(), cookies: [] };
  for (const [parameter, input] of given) {
    const { in: place, name, style, prepare, encode = place === "headers" ? String : encodeURIComponent } = parameter;
    const value = prepare && input !== undefined ? await prepare(input) : input;
    const pieces = style(name, value, encode, parameter.explode);
    if (place === "headers") written.headers.set(name, pieces[0]);
    else if (place !== "path") written[place].push(...pieces);
    else written.path = written.path.split(`{${name}}`).join(pieces[0] || fail(operation, `path.${name} is empty`));
  }
  // Every URL parser resolves these, encoded or not, and the request would reach another resource.
  if (/\/(\.|%2E){1,2}(\/|$)/.test(written.path)) fail(operation, 'a path segment is "." or ".."');
  return written;
}

/** Never what every object inherits: a parameter may be called `constructor`. */
function fieldOf(fields: object | undefined, name: string): unknown {
  return fields && (Object.hasOwn(fields, name) || !(name in {}))
    ? (fields as Record<string, unknown>)[name]
    : undefined;
}

/** The credentials of the first requirement that the caller can meet in full. */
async function credentials(security: Operation["security"] & {}, auth: object | undefined): Promise<Given[]> {
  for (const schemes of security) {
    const given: Given[] = [];
    for (const scheme of schemes) {
      const source = fieldOf(auth, scheme.scheme);
      given.push([scheme, typeof source === "function" ? await source() : source]);
    }
    if (given.every(([, credential]) => credential)) return given;
  }
  return [];
}

function baseUrlOf(operation: Operation, { baseUrl = operation.baseUrl }: Options): string {
  const base = `${baseUrl}`.includes("://")
    ? baseUrl
    : new URL(baseUrl, globalThis.location?.origin ?? fail(operation, "it needs an absolute baseUrl"));
  return `${base}`.replace(/\/$/, "");
}

async function writeBody(exchange: Exchange): Promise<Payload> {
  const { operation, options, args } = exchange;
  const { takes, codedRequest } = operation;
  const wanted = ifDeclared(options.contentType, takes);
  const contentType = wanted ?? takes?.[0] ?? "";
  if (isPlainJson(contentType) && codedRequest !== true && !options.codecs) {
    const body = JSON.stringify(args.body);
    if (!codedRequest?.test(body)) return { body, contentType };
  }
  const [codec, bodies] = await loadCodec(operation);
  return codec.encodeRequest(exchange, wanted, bodies);
}

function fail({ name }: Operation, reason: string): never {
  throw new TypeError(`Cannot call ${name}: ${reason}`);
}
