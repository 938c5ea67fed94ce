import { getField } from "../../data/record.js";
import { FORMAT_VERSION } from "../../definition.js";
import type { ApiRequest, RequestContext } from "../call/api-types.js";
import { Call } from "../call/call.js";
import type { Exchange } from "../call/exchange.js";
import { settingsOf } from "../call/settings.js";

type Input = "path" | "query" | "headers" | "cookies" | "auth";

/** The fields that a handler can count on finding something in. */
type Needed<Request> = {
  [Field in keyof Request]: Field extends "body"
    ? undefined extends Request[Field]
      ? never
      : Field
    : Field extends Input
      ? Record<never, never> extends Request[Field]
        ? never
        : Field
      : never;
}[keyof Request];

type Given<Request> = Request extends unknown
  ? Partial<Request> & Pick<Request, Needed<Request> & keyof Request>
  : never;

/**
 * A request for calling one handler in a test: `getBook(testRequest({ path: { id: 1 } }))`. It takes its type from the
 * handler. Nothing is validated, and no local is disposed. `header` and `accepts` read `sentHeaders`, then `headers`.
 */
export function testRequest<Request extends RequestContext = ApiRequest>(
  given: NoInfer<Given<Request>>,
  sentHeaders: Readonly<Record<string, string>> = {},
): Request {
  const { headers = {} } = given as Partial<ApiRequest>;
  const sent = new Headers(sentHeaders);
  // These are all that a handler can reach.
  const exchange: Partial<Exchange> = {
    method: "GET",
    url: "/",
    context: [],
    header: (name) => sent.get(name) ?? getField(headers, name)?.toString(),
    onClose() {},
  };
  const definition = {
    formatVersion: FORMAT_VERSION,
    formats: {},
    securitySchemes: {},
    operations: [],
    loadReplyValidators: async () => ({}),
  };
  const call = new Call(exchange as Exchange, settingsOf(definition, {}), "/", "");
  call.route = { name: "test", method: "GET", path: "/" };
  return Object.defineProperties(call.request, Object.getOwnPropertyDescriptors(given)) as unknown as Request;
}
