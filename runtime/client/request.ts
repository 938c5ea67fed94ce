import { closeness, customCodec, matcherOf } from "./content.js";
import {
  cannotCall,
  type Exchange,
  type Operation,
  type Payload,
  type RequestContent,
  type Scheme,
} from "./operation.js";
import type { Options } from "./options.js";
import { fieldOf, type Given, writeParameters } from "./parameters.js";

/** A credential that must know the call which it is for, as `clientCredentials` does. */
export interface TokenProvider {
  tokenFor(scheme: Scheme, exchange: Exchange): Promise<string>;
}

export async function buildRequest(exchange: Exchange): Promise<[request: Request, isStream: boolean]> {
  const { operation, options, args } = exchange;
  const credentials = operation.security ? await credentialsFor(exchange) : [];
  const { url, headers, cookies } = writeParameters(operation, options, args, credentials);
  const payload = args.body === undefined ? undefined : await writeBody(exchange, args.body);
  const request = new Request(url, { method: operation.method, signal: options.signal, ...payload });

  const set = (value: string | undefined, name: string): unknown =>
    value !== undefined && request.headers.set(name, value);
  // For a `FormData`, `fetch` has chosen a boundary, which the caller's headers must not replace.
  const contentType = payload && (payload.contentType ?? request.headers.get("content-type") ?? undefined);
  set(operation.offers?.[0], "accept");
  if (options.headers) new Headers(options.headers).forEach(set);
  set(ifDeclared(options.accept, operation.offers), "accept");
  set(contentType, "content-type");
  headers.forEach(set);
  if (cookies[0]) set([request.headers.get("cookie") ?? [], cookies].flat().join("; "), "cookie");
  operation.idempotency?.(request.headers);
  return [request, !!payload?.duplex];
}

/** The credentials of the first requirement that the caller can meet in full. */
async function credentialsFor(exchange: Exchange): Promise<Given[]> {
  for (const schemes of exchange.operation.security ?? []) {
    const given: Given[] = [];
    for (const scheme of schemes) {
      const source = fieldOf(exchange.options.auth, scheme.scheme) as Partial<TokenProvider> | (() => unknown) | null;
      const credential = typeof source === "function" ? source() : (source?.tokenFor?.(scheme, exchange) ?? source);
      given.push([scheme, await credential]);
    }
    if (given.every(([, credential]) => credential)) return given;
  }
  return [];
}

/** The preferred types, if one of them is declared. Either side may be a range. */
function ifDeclared(preferred: string | undefined, declared: readonly string[] = []): string | undefined {
  const isDeclared = (one: string): boolean =>
    declared.some((other) => closeness(one, other) >= 0 || closeness(other, one) >= 0);
  return preferred?.split(",").some(isDeclared) ? preferred : undefined;
}

export function contentTypeFor(body: unknown, operation: Operation, { contentType }: Options): string {
  const { takes = [], chooseType } = operation;
  const types = takes.map(({ mediaType }) => mediaType);
  const usual = types[0] ?? cannotCall(operation, "it takes no body");
  return ifDeclared(contentType, types) ?? chooseType?.(body, takes) ?? usual;
}

function writeBody(exchange: Exchange, body: unknown): Payload | Promise<Payload> {
  const { operation, options } = exchange;
  const { takes = [] } = operation;
  const contentType = contentTypeFor(body, operation, options);
  const codec = customCodec(exchange, contentType, "encode");
  if (codec?.encode) return { body: codec.encode(body) as BodyInit, contentType };
  const content = matcherOf(exchange).contentFor(takes, contentType, operation) ?? (takes[0] as RequestContent);
  return content.write(body, contentType, content, options);
}
