// The requests worth making to one operation. Each differs in one way from a usual, valid one.
import { stepsOf } from "../../runtime/data/record.js";
import { successesOf } from "../../runtime/http/responses.js";
import type { Content, Operation } from "../model/api.js";
import { boundaryValues, type Edge, invalidValues } from "../samples/edges.js";
import { pick, seeded } from "../samples/random.js";
import { variedValues } from "../samples/varied.js";
import { append, take } from "../support/lists.js";
import type { Arguments } from "./arguments.js";
import type { Input } from "./inputs.js";

export interface Case {
  /** What sets it apart, as in "query limit at its maximum". */
  title: string;
  expects: "answer" | "refusal" | "unauthorized";
  args: Arguments;
  /** Of the body. */
  content?: Content | undefined;
  accept?: string | undefined;
  /** Spoils the body once it is written. */
  raw?: { contentType: string; change(body: Uint8Array): Uint8Array };
  /** The steps from `args` to a value that the document allows in so many words: at a bound, or in an `enum`. */
  bound?: string[] | undefined;
}

const RANDOM_CASES = 10;
/** A place has many values of another type, or outside its enum, and a few say as much as all. */
const MOST_INVALID_OF_A_RULE = 3;
const BOUND = /^(min|max|exclusive)/;

export interface Variation {
  operation: Operation;
  inputs: readonly Input[];
  seed: string;
  /** About how many cases will be used. */
  count: number;
}

/** The most telling first, since only so many are sent. */
export function* variationsOf(usual: Case, { operation, inputs, seed, count }: Variation): Generator<Case> {
  const offers = offersOf(operation);
  for (const accept of offers) yield { ...usual, title: `asking for ${accept}`, accept };
  const bodies = inputs.filter(({ content }) => content);
  const parameters = inputs.filter(({ content }) => !content);
  for (const body of bodies) yield { ...body.put(usual, body.sample), title: `a full ${body.label}` };
  const optional = parameters.filter(({ required }) => !required);
  yield { ...optional.reduce((one, input) => input.put(one, input.sample), usual), title: "every parameter" };
  yield* omissions(usual, parameters, bodies);

  const random = seeded(`${seed} ${operation.name}`);
  const drawn = new Map(inputs.map((input) => [input, drawsOf(input, seed)]));
  function* randomCases(): Generator<Case> {
    for (let index = 0; index < RANDOM_CASES; index++) {
      // A path keeps the values that were found to exist.
      const chosen = parameters.filter(({ place }) => place[0] !== "path" && random(0, 1) === 0);
      let one: Case = { ...usual, title: "values drawn at random", accept: pick(offers, random) };
      for (const input of [...chosen, pick(bodies, random) ?? []].flat())
        one = input.put(one, drawn.get(input)?.next().value ?? input.sample);
      yield one;
    }
  }
  yield* inTurn([
    ...inputs.map((input) => exampleCases(usual, input)),
    ...inputs.flatMap((input) => [validEdges(usual, input, count), invalidEdges(usual, input, count)]),
    randomCases(),
  ]);
}

/** The usual request with no credential, where the operation demands one that a request can go without. */
export function anonymousCase(usual: Case, { security }: Operation, isSent: (scheme: string) => boolean): Case[] {
  const demandsOne = security.length > 0 && security.every((schemes) => schemes.some(({ scheme }) => isSent(scheme)));
  return demandsOne ? [{ ...usual, title: "no credential", expects: "unauthorized" }] : [];
}

/** A range cannot be asked for by name, and a type that only a custom codec knows cannot be checked. */
function offersOf({ responses }: Operation): string[] {
  const offers = successesOf(responses).flatMap(({ content }) => content);
  const known = offers.filter(({ kind, format, mediaType }) => kind !== "binary" && format && !mediaType.includes("*"));
  return [...new Set(known.map(({ mediaType }) => mediaType))];
}

function* omissions(usual: Case, parameters: readonly Input[], bodies: readonly Input[]): Generator<Case> {
  for (const input of [...parameters.filter(({ required }) => required), ...bodies.slice(0, 1)]) {
    const title = `no ${input.content ? "body" : input.label}`;
    yield { ...input.put(usual, undefined), title, expects: input.required ? "refusal" : "answer" };
  }
  const json = bodies.find(({ content, required }) => required && content?.format === "json");
  if (!json?.content) return;
  const spoilt = { ...json.put(usual, json.sample), expects: "refusal" } as const;
  const cutShort = { contentType: json.content.mediaType, change: (body: Uint8Array) => body.subarray(0, -1) };
  yield { ...spoilt, title: "JSON that is cut short", raw: cutShort };
  const undeclared = { contentType: "application/x-undeclared", change: () => Buffer.from("undeclared") };
  yield { ...spoilt, title: "a body of an undeclared type", raw: undeclared };
}

function* drawsOf({ schema, name }: Input, seed: string): Generator<unknown> {
  if (schema) yield* variedValues(schema, seed, { name });
}

function* exampleCases(usual: Case, input: Input): Generator<Case> {
  for (const { title, value } of input.examples)
    yield { ...input.putExactly(usual, value), title: `the ${title} of ${input.label}` };
}

function* validEdges(usual: Case, input: Input, count: number): Generator<Case> {
  if (!input.schema) return;
  for (const edge of spread(take(boundaryValues(input.schema, input), count), count)) {
    const { value, pointer, keyword } = edge;
    const isBound = BOUND.test(keyword);
    const title = isBound ? `${labelOf(input, edge)} at its ${keyword}` : `another valid ${labelOf(input, edge)}`;
    // In a body, a listed value often needs other properties beside it.
    const isListed = keyword === "enum" && !input.content;
    const bound = isBound || isListed ? [...input.place, ...stepsOf(pointer)] : undefined;
    yield { ...input.put(usual, value, pointer), title, bound };
  }
}

function* invalidEdges(usual: Case, input: Input, count: number): Generator<Case> {
  if (!input.schema) return;
  for (const edge of spread(take(invalidValues(input.schema, input), 2 * count), MOST_INVALID_OF_A_RULE)) {
    const title = `${labelOf(input, edge)} against its ${edge.keyword}`;
    yield { ...input.put(usual, edge.value, edge.pointer), title, expects: "refusal" };
  }
}

function labelOf({ label }: Input, { pointer }: Edge): string {
  return pointer === "" ? label : `${label} ${pointer}`;
}

/** One edge of every rule at every place, then a second of each, and so on up to `most`. */
function spread(edges: Iterable<Edge>, most: number): Generator<Edge> {
  const byRule = new Map<string, Edge[]>();
  for (const edge of edges) append(byRule, `${edge.keyword} ${edge.pointer}`, edge);
  return inTurn([...byRule.values()].map((ofRule) => take(ofRule, most)));
}

function* inTurn<Item>(sources: Iterator<Item>[]): Generator<Item> {
  const queue = [...sources];
  for (const source of queue) {
    const next = source.next();
    if (next.done) continue;
    yield next.value;
    queue.push(source);
  }
}
