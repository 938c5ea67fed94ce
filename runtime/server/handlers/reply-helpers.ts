// The reply helpers. Each learns from the place of its call which replies the operation declares, so that a mistake
// is reported at the argument that is wrong, in a line, and not as a mismatch between two whole handlers.

import type { Reply } from "../call/api-types.js";
import { passReply } from "../call/pass.js";
import type { OtherHeaders } from "./operation-types.js";

/** Is `never` once `Expected` is known. In a return type, it has `Expected` inferred from where the value goes. */
type InferredFromUse<Expected> = Expected extends never ? Expected : never;

type WithStatus<Replies, Status> = Replies extends { status: infer Declared }
  ? Status extends Declared
    ? Replies
    : never
  : never;

/** Outside a handler nothing is expected, and any reply can be built. */
type IsUndeclared<Expected, Status> = [WithStatus<Expected, Status>] extends [never]
  ? [Extract<Expected, { status: number }>] extends [never]
    ? false
    : true
  : false;

type StatusCheck<Expected, Status extends number> =
  IsUndeclared<Expected, Status> extends true ? `This operation declares no ${Status} response` : unknown;

type Field<Replies, Name extends string, Otherwise> = Replies extends unknown
  ? Name extends keyof Replies
    ? Replies[Name]
    : Otherwise
  : never;

type BodyOf<Replies> = Field<Replies, "body", unknown>;
type HeadersOf<Replies> = Field<Replies, "headers", OtherHeaders | undefined>;

type Arguments<Replies> = [Replies] extends [never]
  ? [body?: unknown, headers?: OtherHeaders]
  : [Replies] extends [{ headers: unknown }]
    ? [body: BodyOf<Replies>, headers: HeadersOf<Replies>]
    : [Replies] extends [{ body: unknown }]
      ? [body: BodyOf<Replies>, headers?: HeadersOf<Replies>]
      : [body?: BodyOf<Replies>, headers?: HeadersOf<Replies>];

type HeaderArguments<Replies> = Arguments<Replies> extends [unknown?, ...infer Headers] ? Headers : never;

/** It has a body and headers only where they were given, and is `never` where the call itself was in error. */
type Built<Status, Given> = Given extends readonly [infer Body, infer Headers]
  ? { status: Status; body: Body; headers: Headers }
  : Given extends readonly [infer Body]
    ? { status: Status; body: Body }
    : Given extends readonly []
      ? { status: Status }
      : never;

/** A mistake that was reported at the call is not reported again at the handler. */
type Checked<Expected, Status, Result> =
  (IsUndeclared<Expected, Status> extends true ? never : Result) | InferredFromUse<Expected>;

/**
 * The compiler finds an undeclared property in a literal only by comparing it with a type that was not inferred from it.
 * So `Given` is the type of the arguments only where nothing is expected.
 */
type Accepted<Replies, Given> = [Replies] extends [never] ? Given : Arguments<Replies>;

type Helper<Status extends number> = <Expected, const Given extends Arguments<WithStatus<Expected, Status>>>(
  this: StatusCheck<Expected, Status>,
  ...given: Accepted<WithStatus<Expected, Status>, Given>
) => Checked<Expected, Status, Built<Status, Given>>;

type BodilessHelper<Status extends number> = <
  Expected,
  const Given extends HeaderArguments<WithStatus<Expected, Status>>,
>(
  this: StatusCheck<Expected, Status>,
  ...given: Given
) => Checked<
  Expected,
  Status,
  Given extends readonly [infer Headers] ? { status: Status; headers: Headers } : { status: Status }
>;

function replyOf(status: number, body: unknown, headers: OtherHeaders | undefined): Reply {
  if (headers === undefined) return body === undefined ? { status } : { status, body };
  return body === undefined ? { status, headers } : { status, body, headers };
}

function helper<Status extends number>(status: Status): Helper<Status> {
  return ((body?: unknown, headers?: OtherHeaders) => replyOf(status, body, headers)) as Helper<Status>;
}

export const ok = helper(200);
export const created = helper(201);
export const accepted = helper(202);
export const badRequest = helper(400);
export const unauthorized = helper(401);
export const forbidden = helper(403);
export const notFound = helper(404);
export const conflict = helper(409);
export const gone = helper(410);
export const unprocessableContent = helper(422);
export const noContent = ((headers?: OtherHeaders) => replyOf(204, undefined, headers)) as BodilessHelper<204>;

/** A reply that declines the request, which goes on to whatever follows the API. Where nothing does, it is a 404. */
export function pass<Expected>(): InferredFromUse<Expected> {
  return passReply() as never;
}
