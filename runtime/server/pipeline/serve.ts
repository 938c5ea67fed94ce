// The order of a request, once it has a route: security, Content-Type and Accept, parameters, body, middleware and
// handler, reply. Each step that finishes at once calls the next at once.
import { HttpError } from "../../http/http-error.js";
import type { MaybePromise, Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { isThenable } from "../call/maybe-async.js";
import { checkReply } from "../reply/check.js";
import { sendReply } from "../reply/send.js";
import { chooseByBody } from "../routing/choose.js";
import type { Endpoint } from "./endpoint.js";
import { fail } from "./failure.js";

export function serve(call: Call, endpoint: Endpoint): void {
  call.endpoint = endpoint;
  run(call, endpoint, authenticate, undefined);
}

type Step<Input> = (call: Call, endpoint: Endpoint, input: Input) => void;

function run<Input>(call: Call, endpoint: Endpoint, step: Step<Input>, input: Input): void {
  try {
    step(call, endpoint, input);
  } catch (error) {
    fail(call, error);
  }
}

function andThen<Input>(call: Call, endpoint: Endpoint, result: MaybePromise<Input>, next: Step<Input>): void {
  if (isThenable(result)) {
    Promise.resolve(result).then(
      (input) => run(call, endpoint, next, input),
      (error) => fail(call, error),
    );
  } else next(call, endpoint, result);
}

function authenticate(call: Call, endpoint: Endpoint): void {
  if (!endpoint.isImplemented) throw new HttpError(501, `${endpoint.route.name} is not implemented`);
  andThen(call, endpoint, endpoint.authenticate?.(call), call.rivals ? settleRivals : read);
}

/** A rival that wins starts from the top, so that it passes its own security too. */
function settleRivals(call: Call, first: Endpoint): void {
  andThen(call, first, chooseByBody(call, first), (_call, _first, chosen) => {
    if (chosen === first) return read(call, first);
    call.request.auth = {};
    serve(call, chosen);
  });
}

function read(call: Call, endpoint: Endpoint): void {
  const readBody = endpoint.body?.readerFor(call);
  endpoint.responses.negotiate(call);
  endpoint.readParameters(call);
  if (readBody) andThen(call, endpoint, readBody(call), handle);
  else handle(call, endpoint, undefined);
}

function handle(call: Call, endpoint: Endpoint, body: unknown): void {
  call.request.body = body;
  andThen(call, endpoint, endpoint.handle(call), call.settings.options.validateResponses ? check : respond);
}

function check(call: Call, endpoint: Endpoint, reply: Reply): void {
  andThen(call, endpoint, checkReply(call, endpoint, reply), respond);
}

function respond(call: Call, _: Endpoint, reply: Reply): void {
  sendReply(call, reply)?.catch((error) => fail(call, error));
}
