// Holds a running server to the document.
import { compareRanks } from "../../runtime/data/rank.js";
import { ANY_METHOD } from "../../runtime/definition.js";
import type { Api, Operation } from "../model/api.js";
import { type Client, createClients } from "./client.js";
import { Ids } from "./ids.js";
import { bodyInput, type Input, isMade, parameterInput } from "./inputs.js";
import { Links } from "./links.js";
import { createReferee } from "./referee.js";
import type { OperationResult, Results } from "./results.js";
import { type Secret, Target } from "./target.js";
import { type Run, Stop, Trial } from "./trial.js";

export interface TestOptions extends Pick<Run, "seed" | "maxRequests" | "timeout" | "given"> {
  url: URL;
  secrets: readonly Secret[];
  /** Also calls the operations whose methods are not safe. */
  write: boolean;
  /** Seconds for the whole run. */
  maxTime: number;
  isChosen(operation: Operation): boolean;
  onProgress(text: string): void;
}

/** RFC 9110, section 9.2.1. An operation that takes any method is called with GET. */
const SAFE_METHODS = ["GET", "HEAD", "OPTIONS", "QUERY", "TRACE", ANY_METHOD];
/** An operation may need an id from one that itself needed an id. */
const ROUNDS = 3;

export async function testServer(api: Api, options: TestOptions): Promise<Results> {
  const { write, maxTime, onProgress } = options;
  const operations = api.operations.filter(options.isChosen).map((operation) => startOf(operation, write));
  const target = new Target(options.url, options.secrets, api.securitySchemes.values());
  const [clients, referee] = await Promise.all([createClients(api), createReferee(api, target)]);

  const deadline = performance.now() + maxTime * 1000;
  let stage = "Finding ids";
  let requests = 0;
  const run: Run = {
    ...options,
    api,
    target,
    referee,
    ids: new Ids(),
    links: new Links(api.operations),
    onRequest({ name }) {
      if (performance.now() > deadline) throw new Stop(`its ${maxTime} s were over: raise --max-time`);
      onProgress(`${stage}: ${name}, request ${++requests}`);
    },
  };
  const trials: Trial[] = [];
  for (const result of operations.filter(({ skipped }) => !skipped).sort(inOrderOfCalling)) {
    const client = clients.get(result.operation) as Client;
    trials.push(new Trial(result, await inputsOf(result.operation, client, run), client, run));
  }

  try {
    await findUsualRequests(trials, write);
    const total = trials.length;
    // A finished trial is let go, with the requests that it remembers.
    while (trials.length > 0) {
      stage = `Operation ${total - trials.length + 1} of ${total}`;
      await trials.shift()?.vary();
    }
    return { operations, stopped: undefined };
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    for (const result of operations) if (result.requests === 0) result.skipped ??= "the run stopped early";
    return { operations, stopped: error.message };
  }
}

function startOf(operation: Operation, write: boolean): OperationResult {
  const skipped = write || SAFE_METHODS.includes(operation.method) ? undefined : "may change data: add --write";
  return { operation, requests: 0, seconds: 0, findings: [], succeeded: false, statuses: new Set(), skipped };
}

/** Collections before their members, writing before reading, and deleting last, from the inside out. */
function inOrderOfCalling(one: OperationResult, other: OperationResult): number {
  const rankOf = ({ operation: { method, path } }: OperationResult): number[] => {
    const depth = path.split("{").length;
    return method === "DELETE" ? [1, -depth] : [0, depth, Number(SAFE_METHODS.includes(method))];
  };
  return compareRanks(rankOf(one), rankOf(other));
}

async function inputsOf(operation: Operation, { takes }: Client, { api, target, ids }: Run): Promise<Input[]> {
  const made = operation.parameters.filter((one) => isMade(one) && !target.supplies(one.in, one.name));
  const bodies = await Promise.all(takes.map((content) => bodyInput(content, operation, api, ids)));
  return [...made.map((parameter) => parameterInput(parameter, api)), ...bodies];
}

async function findUsualRequests(trials: readonly Trial[], write: boolean): Promise<void> {
  let waiting = trials.filter(({ result }) => result.operation.method !== "DELETE");
  for (let round = 0; round < ROUNDS; round++) {
    for (const trial of waiting) await trial.findUsual(write);
    const left = waiting.filter(({ result }) => !result.succeeded);
    if (left.length === waiting.length) return;
    waiting = left;
  }
}
