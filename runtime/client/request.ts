import { writeParameter } from "../styles/write.js";
import { customCodec, essenceOf, ifDeclared, isJson } from "./media.js";
import type { Arguments, Exchange, Operation, Parameter, Payload } from "./operation.js";
import type { Options } from "./options.js";

type Given = [parameter: Parameter, value: unknown];

/** Builds the request of one call. */
export async function prepare(
  operation: Operation,
  options: Options,
  args: Arguments,
  insisted: Options,
  signal: AbortSignal | undefined,
): Promise<Exchange> {
  const given = (operation.parameters ?? []).map((it): Given => [it, fieldOf(args[it.in], it.name)]);
  if (operation.security && options.auth) given.push(...(await credentials(operation, options.auth)));

  let { path, fixedQuery: query = "" } = operation;
  const headers: [string, string][] = [];
  const cookies: string[] = [];
  for (const [parameter, input] of given) {
    const { in: place, name, encode = place === "headers" ? String : encodeURIComponent } = parameter;
    const value = parameter.prepare && input !== undefined ? await parameter.prepare(input) : input;
    const text = writeParameter(name, value, parameter, encode);
    if (place === "path") path = path.replaceAll(`{${name}}`, () => text || fail(operation, `path.${name} is empty`));
    else if (place === "headers" && text !== undefined) headers.push([name, text]);
    else if (text && place === "query") query += (query && "&") + text;
    else if (text) cookies.push(text);
  }
  // Every URL parser resolves these, encoded or not, and the request would reach another resource.
  if (/\/(\.|%2E){1,2}(\/|$)/.test(path)) fail(operation, 'a path segment cannot be "." or ".."');

  const contentType = insisted.contentType ?? ifDeclared(options.contentType, operation.takes);
  const payload = args.body === undefined ? undefined : await encodeBody(operation, options, args.body, contentType);
  const url = baseUrlOf(operation, options) + path + (query && `?${query}`);
  const streamed = payload?.body instanceof ReadableStream;
  const init = { method: operation.method, body: payload?.body, signal, duplex: streamed ? "half" : undefined };
  const request = new Request(url, init);

  const set = (value: string | undefined, name: string): unknown =>
    value !== undefined && request.headers.set(name, value);
  set(operation.offers?.[0], "accept");
  if (options.headers) new Headers(options.headers).forEach(set);
  set(insisted.accept ?? ifDeclared(options.accept, operation.offers), "accept");
  set(payload?.contentType, "content-type");
  for (const [name, text] of headers) set(text, name);
  if (cookies.length > 0) set([request.headers.get("cookie") ?? [], cookies].flat().join("; "), "cookie");
  return { operation, options, args, insisted, request, streamed };
}

/** Never what every object inherits: a parameter may be called `constructor`. */
function fieldOf(fields: object | undefined, name: string): unknown {
  return fields && (Object.hasOwn(fields, name) || !(name in {})) ? Reflect.get(fields, name) : undefined;
}

/** The credentials of the first requirement that the caller can meet in full. */
async function credentials({ security = [] }: Operation, auth: object): Promise<Given[]> {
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
  const base = /^[\w+.-]+:\/\//.test(`${baseUrl}`)
    ? baseUrl
    : new URL(baseUrl, globalThis.location?.origin ?? fail(operation, `baseUrl must be absolute, not "${baseUrl}"`));
  return `${base}`.replace(/\/$/, "");
}

async function encodeBody(
  operation: Operation,
  options: Options,
  value: unknown,
  wanted: string | undefined,
): Promise<Payload> {
  const { takes, codedRequest, loadCodec } = operation;
  const contentType = wanted ?? takes?.[0] ?? fail(operation, "it takes no body");
  const essence = essenceOf(contentType);
  const custom = customCodec(options, essence, "encode");
  if (custom) return { body: custom.encode?.(value) as BodyInit, contentType };
  if (isJson(essence) && codedRequest !== true) {
    const body = JSON.stringify(value);
    if (!codedRequest?.test(body)) return { body, contentType };
  }
  if (loadCodec) return (await loadCodec()).encode(value, wanted);
  return { body: typeof value === "string" ? value : fail(operation, `no codec writes ${essence}`), contentType };
}

function fail({ name }: Operation, reason: string): never {
  throw new TypeError(`Cannot call ${name}: ${reason}`);
}
