// The test of one operation: sends its cases, judges the replies, and keeps the findings.
import { valueAt } from "../../runtime/client/parameters.js";
import { toBase64 } from "../../runtime/data/base64.js";
import { formatOfType, isSequenceFormat } from "../../runtime/http/format-names.js";
import { byStatus, forStatus } from "../../runtime/http/responses.js";
import type { Api, Response as Declared, Operation } from "../model/api.js";
import { anonymousCase, type Case, variationsOf } from "./cases.js";
import type { Client } from "./client.js";
import { isIdName } from "./ids.js";
import type { Input } from "./inputs.js";
import type { Referee } from "./referee.js";
import { checkReply, contentFor } from "./reply.js";
import { addFinding, type Finding, type OperationResult } from "./results.js";
import { type Received, send } from "./send.js";
import { faultOfStatus, isSuccess } from "./status.js";
import type { Target, Written } from "./target.js";
import { type Knowledge, usualCases } from "./usual.js";

/** What all the trials of a run share. */
export interface Run extends Knowledge {
  api: Api;
  target: Target;
  referee: Referee;
  seed: string;
  maxRequests: number;
  /** Seconds for one reply. */
  timeout: number;
  /** Is called before each request, and throws `Stop` to end the run. */
  onRequest(operation: Operation): void;
}

export class Stop extends Error {}

/** After so many requests with no reply, or with a 429, the operation is left alone. */
const MOST_SETBACKS = 3;
/** Each stream that stays open is listened to for a while. */
const MOST_OPEN_STREAMS = 10;
const SECRET_NAME = /token|secret|password|key$|session|authorization/i;

export class Trial {
  readonly result: OperationResult;
  readonly #operation: Operation;
  readonly #inputs: readonly Input[];
  readonly #client: Client;
  readonly #run: Run;
  readonly #sent = new Set<string>();
  readonly #successes: Case[] = [];
  #usual: Case | undefined;
  #setbacks = 0;
  #openStreams = 0;

  constructor(result: OperationResult, inputs: readonly Input[], client: Client, run: Run) {
    this.result = result;
    this.#operation = result.operation;
    this.#inputs = inputs;
    this.#client = client;
    this.#run = run;
  }

  /** Looks for a plain request that succeeds. `afresh` repeats those that failed, since the data has changed. */
  async findUsual(afresh: boolean): Promise<void> {
    if (afresh) this.#sent.clear();
    for (const usual of usualCases(this.#operation, this.#inputs, this.#run)) {
      const status = await this.#try(usual);
      if (status !== undefined && (this.result.succeeded || !this.#usual)) this.#usual = usual;
      if (this.result.succeeded || status === 401) return;
    }
  }

  async vary(): Promise<void> {
    const isDelete = this.#operation.method === "DELETE";
    const [first] = usualCases(this.#operation, this.#inputs, this.#run);
    const usual = isDelete ? first : this.#usual;
    if (!usual) return;
    const { api, seed, maxRequests: count } = this.#run;
    const isSent = (scheme: string): boolean => api.securitySchemes.get(scheme)?.type !== "mutualTLS";
    const variations = (): Generator<Case> =>
      variationsOf(usual, { operation: this.#operation, inputs: this.#inputs, seed, count });

    for (const one of anonymousCase(usual, this.#operation, isSent)) await this.#try(one);
    if (isDelete) {
      // Once the thing is gone, every request is refused, and a refusal shows nothing.
      await this.#tryEach(variations(), ({ expects }) => expects === "refusal", count / 2);
      await this.findUsual(false);
    }
    const { statuses, succeeded } = this.result;
    const isLockedOut = !succeeded && statuses.size > 0 && [...statuses].every((status) => status === 401);
    if (!isLockedOut) await this.#tryEach(variations(), () => true, count);
  }

  async #tryEach(cases: Iterable<Case>, isWanted: (one: Case) => boolean, most: number): Promise<void> {
    for (const one of cases) {
      if (this.#isSpent(most)) return;
      if (isWanted(one)) await this.#try(one);
    }
  }

  #isSpent(most = this.#run.maxRequests): boolean {
    return this.result.requests >= most || this.#setbacks >= MOST_SETBACKS || this.#openStreams >= MOST_OPEN_STREAMS;
  }

  /** Gives the status, or `undefined` where nothing was sent or nothing came back. */
  async #try(one: Case, { again = false } = {}): Promise<number | undefined> {
    const request = this.#isSpent() ? undefined : await this.#write(one);
    if (!request) return undefined;
    const { written, invalidity } = request;
    const key = JSON.stringify([{ ...written, body: written.body && toBase64(written.body) }, one.bound]);
    if (this.#sent.has(key) && !again) return undefined;
    this.#sent.add(key);

    const received = await this.#send(one, written);
    if (!received) return undefined;
    const { status } = received.response;
    const fault = faultOfStatus(status, one, this.#operation, invalidity) ?? (await this.#faultAtBound(one, status));
    if (fault) this.#find("failure", fault, one, written, received);
    if (one.expects === "answer") this.result.statuses.add(status);
    if (one.expects === "answer" && isSuccess(status, this.#operation)) {
      this.result.succeeded = true;
      this.#successes.push(one);
    }
    const declared = this.#declaredFor(status);
    // The page of a crash, or the answer to a request that should have had none, would only repeat the finding.
    if (declared && !fault) await this.#check(received, declared, one, written);
    return status;
  }

  /** `undefined` unless the request, as it is written, is for this operation, and as valid or invalid as was meant. */
  async #write(one: Case): Promise<{ written: Written; invalidity: string | undefined } | undefined> {
    const giveUp = (reason: string): undefined => {
      if (this.result.requests === 0) this.result.skipped ??= `no valid request was found: ${reason}`;
    };
    const written = await this.#client.write(one).catch((error: Error) => giveUp(error.message));
    if (!written) return undefined;
    const { operation, refusal } = await this.#run.referee(written);
    if (operation !== this.#operation.name) return giveUp(`its path belongs to ${operation ?? "no operation"}`);
    const isAsMeant = one.expects === "refusal" ? refusal?.status === 400 || refusal?.status === 415 : !refusal;
    return isAsMeant ? { written, invalidity: refusal?.reason } : refusal && giveUp(refusal.reason);
  }

  async #send(one: Case, written: Written): Promise<Received | undefined> {
    const { target, timeout, onRequest } = this.#run;
    onRequest(this.#operation);
    const start = performance.now();
    const reply = await send(written, target, { seconds: timeout, isStream: (response) => this.#isStream(response) });
    if ("failure" in reply && reply.kind === "unreachable")
      throw new Stop(`${target.url} ${target.redact(reply.failure)}`);
    this.result.requests++;
    this.result.seconds += (performance.now() - start) / 1000;
    this.result.skipped = undefined;
    if ("failure" in reply || reply.response.status === 429) this.#setbacks++;
    if ("failure" in reply) return void this.#find("failure", reply.failure, one, written);
    if (reply.isCut) this.#openStreams++;
    return reply;
  }

  #declaredFor(status: number): Declared | undefined {
    return forStatus(byStatus(this.#operation.responses), status);
  }

  /** Nothing in a binary body is checked, so its start is enough too. */
  #isStream({ status, headers }: Response): boolean {
    const type = headers.get("content-type") ?? "";
    const declared = this.#declaredFor(status);
    const content = declared && contentFor(declared, type);
    return content ? content.kind !== "value" : isSequenceFormat(formatOfType(type));
  }

  /** A valid request may be refused for the API's own reasons. The bound is to blame if a like request still succeeds. */
  async #faultAtBound({ bound }: Case, status: number): Promise<string | undefined> {
    if (!bound || (status !== 400 && status !== 422) || bound[0] === "path" || bound.some(isIdName)) return undefined;
    const control = this.#successes.findLast(({ args }) => valueAt(args, bound) !== undefined);
    const controlStatus = control && (await this.#try({ ...control, bound: undefined }, { again: true }));
    const isBlamed = controlStatus !== undefined && isSuccess(controlStatus, this.#operation);
    return isBlamed ? `answered ${status} to an allowed value of ${bound.join(" ")}` : undefined;
  }

  async #check(received: Received, declared: Declared, one: Case, written: Written): Promise<void> {
    const { api, target, ids, links } = this.#run;
    const { method } = written;
    const { status } = received.response;
    const headers = this.#client.headersOf(received.response);
    const { faults, warnings, body } = await checkReply(received, headers, declared, { ...one, method }, api);
    for (const fault of faults) this.#find("failure", fault, one, written);
    for (const warning of warnings) this.#find("warning", warning, one, written);
    if (!isSuccess(status, this.#operation) || one.expects !== "answer") return;

    ids.learn(this.#operation, one.args, body);
    const source = { method, url: target.url + written.url, statusCode: status, request: one.args };
    for (const { parameters } of links.learn(declared, { ...source, response: { headers, body } }))
      for (const [name, value] of parameters) if (SECRET_NAME.test(name)) target.hide(String(value));
  }

  #find(severity: Finding["severity"], message: string, { title }: Case, written: Written, received?: Received): void {
    addFinding(this.result, { severity, message, title, written, received }, this.#run.target);
  }
}
