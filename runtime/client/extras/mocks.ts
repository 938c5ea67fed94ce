// Handlers for MSW that answer with replies which were sampled at generation time, unless a test gives its own.
import { fromBase64 } from "../../data/base64.js";
import { revive } from "../../data/revive.js";
import { writeMultipart } from "../../formats/multipart/write.js";
import { parseAccept } from "../../http/accept/preferences.js";
import { formatOfType } from "../../http/format-names.js";
import { HttpError } from "../../http/http-error.js";
import { matchMediaType } from "../../http/media-type.js";
import { type MockedReply, preferencesOf } from "../../http/mocking.js";
import { byStatus, forStatus } from "../../http/responses.js";
import { allowsBody } from "../../http/status.js";
import { simple } from "../../http/styles/write.js";
import { contextOf } from "../bodies/context.js";
import { exactJson, outgoing } from "../bodies/outgoing.js";
import { isStream, streamedBody } from "../bodies/upload.js";
import { isBytes, writeAsIs } from "../bodies/write.js";
import type { Operation, Payload, ReplyContent } from "../operation.js";
import type { Options } from "../options.js";

export interface Mock {
  readonly operation: Operation;
  /** The usual one first. */
  readonly replies: readonly MockedReply[];
}

interface GivenReply {
  status: number;
  body?: unknown;
  headers?: Record<string, unknown>;
  mediaType?: string;
}

type Given = GivenReply | Response | undefined;
type Resolver = (info: { request: Request; params: Record<string, string> }) => Given | Promise<Given>;

/** What this needs of MSW's `http`. */
type Route = (url: RegExp, resolver: (info: { request: Request }) => Promise<Response | undefined>) => unknown;
type Http = { all: Route } & Partial<Record<string, Route>>;

/** `mocks` are those of the whole API, with literal segments before templates, as a server would try them. */
export function mockHandler(
  http: Http,
  mocks: readonly Mock[],
  mock: Mock,
  options: Options = {},
  given?: Given | Resolver,
): unknown {
  const { operation } = mock;
  const route = (!operation.anyMethod && http[operation.method.toLowerCase()]) || http.all;
  return route(patternOf(operation, options), async ({ request }) => {
    const url = request.url.replace(/[?#].*/, "");
    const takes = ({ operation: other }: Mock): boolean =>
      (other.anyMethod || other.method === request.method) && patternOf(other, options).test(url);
    // The handler of `/books/{id}` must leave `/books/search` to its own.
    if (mocks.find(takes) !== mock) return undefined;
    const names = Array.from(operation.path.matchAll(/\{([^}]*)\}/g), ([, name]) => name);
    const values = patternOf(operation, options).exec(url)?.slice(1) ?? [];
    const params = Object.fromEntries(values.map((value, index) => [names[index], decodeURIComponent(value)]));
    const reply = typeof given === "function" ? await given({ request, params }) : given;
    if (reply instanceof Response) return reply.clone();
    try {
      return await answer(request, mock, options, reply);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const headers = { "content-type": "application/problem+json" };
      return Response.json({ status: error.status, detail: error.message }, { status: error.status, headers });
    }
  });
}

/** A relative base URL stands on any origin. */
function patternOf({ path, parameters, baseUrl: declared }: Operation, { baseUrl = declared }: Options): RegExp {
  const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  const base = new URL(baseUrl, "http://any.invalid");
  const origin = `${baseUrl}`.includes("://") ? escaped(base.origin) : "(?:[^/]+//[^/]+)?";
  const pieces = path.split(/\{([^}]*)\}/).map((piece, index) => {
    if (index % 2 === 0) return escaped(piece.replace(/[^!-~]+/gu, encodeURIComponent));
    return parameters?.some(({ name, wildcard }) => wildcard && name === piece) ? "(.*)" : "([^/]+)";
  });
  return new RegExp(`^${origin}${escaped(base.pathname.replace(/\/$/, ""))}${pieces.join("")}$`);
}

async function answer(
  request: Request,
  mock: Mock,
  options: Options,
  given: GivenReply | undefined,
): Promise<Response> {
  const { code, example } = given ? { code: given.status } : preferencesOf(request.headers.get("prefer"), request.url);
  const sampled = sampledReply(mock, code, example);
  if (!sampled && !given) throw new HttpError(404, `${mock.operation.name} declares no such response`);
  const status = code ?? sampled?.status ?? 200;

  const headers = new Headers();
  for (const [name, value] of Object.entries({ ...sampled?.headers, ...given?.headers })) {
    const lines = name.toLowerCase() === "set-cookie" ? [value].flat() : simple(name, value, String);
    for (const line of lines) headers.append(name, `${line}`);
  }

  const bodies = sampled?.bodies ?? [];
  const best = parseAccept(request.headers.get("accept")).best(bodies.map(({ mediaType }) => mediaType));
  const offer = bodies.find(({ mediaType }) => mediaType === (given?.mediaType ?? best)) ?? bodies[0];
  const sample = offer?.base64 === undefined ? offer?.value : fromBase64(offer.base64);
  const value = given?.body === undefined ? sample : given.body;
  if (!allowsBody(status) || request.method === "HEAD") return new Response(null, { status, headers });
  if (value === undefined && offer) throw new HttpError(501, "No value was found that satisfies the response's schema");
  if (value === undefined) return new Response(null, { status, headers });

  const mediaType = given?.mediaType ?? offer?.mediaType ?? "application/json";
  const content = matchMediaType(forStatus(mock.operation.replies ?? {}, status) ?? [], mediaType) ?? { mediaType };
  const isReady = offer?.base64 !== undefined || (isBytes(value) && !content.shape);
  const { body, contentType = mediaType } = await (isReady
    ? writeAsIs(value, mediaType)
    : encoded(value, mediaType, content, options));
  headers.set("content-type", contentType);
  return new Response(body, { status, headers });
}

function sampledReply(
  { replies }: Mock,
  code: number | undefined,
  example: string | undefined,
): MockedReply | undefined {
  const keys = byStatus(replies.map(({ response }) => ({ status: response })));
  const response = code === undefined ? undefined : (forStatus(keys, code)?.status ?? "none");
  return replies.find((reply) => reply.example === example && (response ?? reply.response) === reply.response);
}

/** Writes a value in the format that the client will read it by. JSON stands in where there is none. */
function encoded(
  value: unknown,
  contentType: string,
  content: ReplyContent,
  options: Options,
): Payload | Promise<Payload> {
  const context = contextOf(content, contentType, options);
  // A sample has base64 where a binary format has bytes.
  const plain = (item: unknown): unknown => revive(outgoing(item, context.shape), context.shape);
  const { format } = content;
  if (format && "encodeItem" in format)
    return streamedBody(value as Iterable<unknown>, (item) => format.encodeItem(plain(item), context), contentType);
  if (format) return writeAsIs(format.encode(plain(value), context), contentType);
  const name = formatOfType(contentType);
  if (name === "multipart" && !isStream(value)) return writeMultipart(outgoing(value), context);
  return writeAsIs(typeof value === "string" && name !== "json" ? value : exactJson(value), contentType);
}
