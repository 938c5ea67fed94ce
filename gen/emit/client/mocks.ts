// Prints the `mocks` entry point: a handler for MSW for each operation.
import { compareRanks, type Rank } from "../../../runtime/data/rank.js";
import { Namer } from "../../model/names.js";
import { BANNER, Code, type Files, list, literal } from "../code.js";
import { IMPORT_CORE_TYPES } from "./declarations.js";
import { Constants, descriptorOf, IMPORT_DESCRIPTORS } from "./descriptors.js";
import type { EntryContext } from "./extras.js";
import { runtimeModule } from "./imports.js";
import type { Call } from "./plan.js";
import { commentOn } from "./signatures.js";

const MOCK_TYPES = `/** A reply that the operation declares. What it leaves out is taken from the document's examples and schemas. */
export type MockReply<Result> = Result extends { status: infer Status; body: infer Body; headers: infer Fields }
  ? { status: Status; body?: MockBody<Body>; headers?: Partial<Fields>; mediaType?: string }
  : never;

export type MockBody<Body> = Body extends ReadableStream
  ? string | Uint8Array | Blob | ReadableStream<Uint8Array>
  : Body extends AsyncIterable<infer Item>
    ? AsyncIterable<Item> | readonly Item[]
    : Body;

export interface MockRequest<Args> {
  request: Omit<Request, "json"> & { json(): Promise<"body" extends keyof Args ? Args["body"] : unknown> };
  /** The path parameters, as text. */
  params: Args extends { path: infer Path } ? Record<keyof Path, string> : Record<string, never>;
}

/** A reply, or a function that gives one. With \`undefined\`, the handler answers as \`specwire mock\` does. */
export type MockAnswer<Args, Result> = Answer<Result> | ((asked: MockRequest<Args>) => Answer<Result> | Promise<Answer<Result>>);
type Answer<Result> = MockReply<Result> | Response | undefined;

/** Where the API is, as the client is told. A relative URL stands on any origin. */
export type MockOptions = Pick<core.Options, "baseUrl" | "escapeFormulas">;

/** A handler for every operation. Each answers as \`specwire mock\` does. */
export declare function allMocks(options?: MockOptions): HttpHandler[];`;

export async function emitMocks({ calls, mockedReplies }: EntryContext): Promise<Files> {
  const namer = new Namer(["allMocks", "mockHandler"]);
  const samples = new Constants();
  const code: string[] = [];
  const types: string[] = [];
  const names = new Map<Call, string>();

  for (const call of calls) {
    const replies = (await mockedReplies(call)).map(({ bodies, ...reply }) => ({
      ...reply,
      bodies: bodies.map(({ value, ...body }) => ({
        ...body,
        value: typeof value === "object" ? samples.add(`${call.operation.name}Sample`, value) : value,
      })),
    }));
    const [mock, name] = [namer.claim(`${call.operation.name}Replies`), namer.claim(`${call.operation.name}Mock`)];
    names.set(call, mock);
    code.push(
      `const ${mock} = ${literal({ operation: new Code(descriptorOf(call)), replies })};`,
      `export function ${name}(options, reply) {\n  return mockHandler(http, mocks, ${mock}, options, reply);\n}`,
    );
    const parameters = [
      "options?: MockOptions",
      `reply?: MockAnswer<types.${call.argsName}, types.${call.resultName}>`,
    ];
    types.push(`${commentOn(call)}export declare function ${name}${list("(", parameters, ")")}: HttpHandler;`);
  }

  const ordered = [...names].sort(([one], [other]) => compareRanks(precedenceOf(other), precedenceOf(one)));
  const head = `${BANNER}
import { http } from "msw";
import { mockHandler } from ${runtimeModule("client/extras/mocks")};
${IMPORT_DESCRIPTORS}`;
  const all = `const mocks = ${list(
    "[",
    ordered.map(([, mock]) => mock),
    "]",
  )};

export function allMocks(options) {
  return mocks.map((mock) => mockHandler(http, mocks, mock, options));
}`;
  const typesHead = `${BANNER}
import type { HttpHandler } from "msw";
${IMPORT_CORE_TYPES}
import type * as types from "./index.js";`;
  return new Map([
    ["mocks.js", `${[head, samples.print(), ...code, all].filter(Boolean).join("\n\n")}\n`],
    ["mocks.d.ts", `${[typesHead, MOCK_TYPES, ...types, "export {};"].join("\n\n")}\n`],
  ]);
}

/** Segment by segment: a literal, then a template with some text, then a bare one, and last a wildcard. */
function precedenceOf({ operation: { path, parameters } }: Call): Rank {
  const isWildcard = (segment: string): boolean =>
    parameters.some(({ name, wildcard }) => wildcard && segment.includes(`{${name}}`));
  const rankOf = (segment: string): number => {
    if (!segment.includes("{")) return 4;
    if (isWildcard(segment)) return 1;
    return /^\{[^}]*\}$/.test(segment) ? 2 : 3;
  };
  // The closing 0 makes the comparison of two paths of different lengths go both ways.
  return [...path.split("/").map(rankOf), 0];
}
