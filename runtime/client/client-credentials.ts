// OAuth2's client credentials flow: RFC 6749, section 4.4.
import { call } from "./call.js";
import { basicAuthorization } from "./credentials.js";
import { cannotCall, type Exchange, type Operation, type Scheme } from "./operation.js";
import type { ClientCredentials, ClientCredentialsOptions, Middleware } from "./options.js";
import { baseUrlOf } from "./parameters.js";
import { readJson } from "./reply-body.js";
import type { TokenProvider } from "./request.js";
import { ApiError } from "./result.js";

interface CachedToken {
  value: Promise<string>;
  /** A time in milliseconds. It is infinite while the token is being fetched. */
  renewAt: number;
}

/** A token is renewed this long before it expires, or at half of a shorter life. */
const MARGIN_SECONDS = 30;

/** A credential for an OAuth2 scheme that gets its tokens from the document's `tokenUrl`, and keeps them while they last. */
export function clientCredentials(settings: ClientCredentialsOptions): ClientCredentials {
  const cache = new Map<string, CachedToken>();

  const provider: TokenProvider = {
    tokenFor(scheme, exchange) {
      const url = tokenUrlOf(scheme, exchange, settings);
      const scope = (settings.scopes ?? scheme.scopes ?? []).toSorted().join(" ");
      const key = `${url} ${scope}`;
      // Calls that find the same token expired, or refused, share one request for the next.
      const current = (refused?: CachedToken): CachedToken => {
        const cached = cache.get(key);
        if (cached && cached !== refused && Date.now() < cached.renewAt) return cached;
        const token: CachedToken = {
          renewAt: Number.POSITIVE_INFINITY,
          value: requestToken(url, scope, exchange, settings).then(
            ({ value, seconds }) => {
              token.renewAt = Date.now() + 1000 * Math.max(seconds - MARGIN_SECONDS, seconds / 2);
              return value;
            },
            (error) => {
              token.renewAt = 0;
              throw error;
            },
          ),
        };
        cache.set(key, token);
        return token;
      };

      const token = current();
      const renewIfRefused: Middleware = async (request, next) => {
        const response = await next(request);
        const wasSent = request.headers.get("authorization") === `Bearer ${await token.value}`;
        if (response.status !== 401 || !wasSent) return response;
        const renewed = await current(token).value;
        if (request.bodyUsed) return response;
        await response.body?.cancel?.();
        request.headers.set("authorization", `Bearer ${renewed}`);
        return next(request);
      };
      exchange.middleware = [...(exchange.middleware ?? []), renewIfRefused];
      return token.value;
    },
  };
  return provider;
}

function tokenUrlOf(scheme: Scheme, { operation, options }: Exchange, settings: ClientCredentialsOptions): string {
  const url = `${settings.tokenUrl ?? scheme.tokenUrl ?? cannotCall(operation, `${scheme.scheme} has no tokenUrl`)}`;
  return url.includes("://") ? url : new URL(url, `${baseUrlOf(operation, options)}/`).href;
}

/** Other calls may wait for this token, so it does not follow the signal of the one that asked first. */
async function requestToken(
  url: string,
  scope: string,
  { options: { fetch, timeout, retry } }: Exchange,
  { clientId, clientSecret, sendIn, parameters }: ClientCredentialsOptions,
): Promise<{ value: string; seconds: number }> {
  const inBody = sendIn === "body" && { client_id: clientId, client_secret: clientSecret };
  const fields = { grant_type: "client_credentials", ...(scope && { scope }), ...parameters, ...inBody };
  const authorization = basicAuthorization(encodeURIComponent(clientId), encodeURIComponent(clientSecret));
  const [, origin = "", path = ""] = /^(.*?:\/\/[^/?]*)(.*)/.exec(url) ?? [];
  const operation: Operation = { ...TOKEN_REQUEST, baseUrl: origin, path };
  const headers = inBody ? undefined : { authorization };
  const result = await call(operation, { fetch, timeout, retry, headers }, { body: fields });

  const { access_token: value, expires_in: seconds, error, error_description: detail } = Object(result.body);
  if (result.ok && typeof value === "string") return { value, seconds: Number(seconds ?? Number.POSITIVE_INFINITY) };
  const reason = [result.status, error, detail].filter(Boolean).join(" ").slice(0, 200);
  throw new ApiError(`Cannot get a token from ${url}: the server answered ${reason}`, result);
}

const TOKEN_REQUEST: Omit<Operation, "baseUrl" | "path"> = {
  name: "clientCredentials",
  method: "POST",
  // Asking for a token twice does no harm, so the request may be retried.
  idempotency: () => {},
  takes: [
    {
      mediaType: "application/x-www-form-urlencoded",
      write: (fields, contentType) => ({
        body: `${new URLSearchParams(fields as Record<string, string>)}`,
        contentType,
      }),
    },
  ],
  offers: ["application/json"],
  replies: { "2XX": [{ mediaType: "application/json", read: readJson }] },
};
