// Prints the `query` entry point: options for TanStack Query.
import { Namer } from "../../model/names.js";
import { BANNER, docComment, type Files, list, quote } from "../code.js";
import { IMPORT_CORE_TYPES } from "./declarations.js";
import { descriptorOf, IMPORT_DESCRIPTORS } from "./descriptors.js";
import type { EntryContext } from "./extras.js";
import { Imports } from "./imports.js";
import { commentOn, optionsThenArgs, signatureOf, type TypedCall } from "./signatures.js";

const SAFE_METHODS = ["GET", "HEAD", "OPTIONS", "QUERY"];

// The `retry` members are never set. TanStack Query infers the type of `error` from them.
const OPTION_TYPES = `// @ts-ignore: the peer is optional, and only tags each key with the type of its data.
import type { DataTag, InfiniteData } from "@tanstack/query-core";

/** What a call throws: an \`ApiError\` with the fields of a failure, or another error, such as that of the network. */
export type CallError<Result> = (core.ApiError & Extract<Result, { ok: false }>) | Error;

/** The body of a success, with \`null\` for none. */
export type QueryData<Result> = OrNull<core.SuccessBody<Result>>;
type OrNull<Body> = Body extends undefined ? null : Body;

/** A cursor, an offset, a page's number or a URL, and \`null\` for the first page. */
export type PageParam = string | number | bigint | null;

/** A page of an operation that names the next one in its \`Link\` header. */
export interface LinkedPage<Body> {
  body: Body;
  nextUrl?: string | undefined;
}

export interface Query<Data, Failure> {
  queryKey: DataTag<readonly unknown[], Data, Failure>;
  queryFn(context?: { signal?: AbortSignal }): Promise<Data>;
  retry?: (failureCount: number, error: Failure) => boolean;
}

export interface InfiniteQuery<Page, Failure> {
  queryKey: DataTag<readonly unknown[], InfiniteData<Page, PageParam>, Failure>;
  queryFn(context?: { signal?: AbortSignal; pageParam?: PageParam }): Promise<Page>;
  initialPageParam: PageParam;
  getNextPageParam(lastPage: Page, allPages?: Page[], lastPageParam?: PageParam): PageParam | undefined;
  retry?: (failureCount: number, error: Failure) => boolean;
}

export interface Mutation<Data, Failure, Args> {
  mutationKey: readonly unknown[];
  mutationFn(args: Args): Promise<Data>;
  retry?: (failureCount: number, error: Failure) => boolean;
}

/** Some of a call's arguments. */
export type SomeArgs<Args> = { [Group in keyof Args]?: Partial<Args[Group]> };

/** The start of every key of this API. */
export declare const apiQueryKey: readonly [string];`;

export function emitQuery({ calls, name: packageName }: EntryContext): Files {
  const imports = new Imports();
  const namer = new Namer(["apiQueryKey"]);
  const code = [`const api = ${quote(packageName)};\n\nexport const apiQueryKey = [api];`];
  const types = [OPTION_TYPES];

  for (const call of calls) {
    const signature = signatureOf(call, "types.");
    const { generic, args, options, result } = signature;
    const failure = `CallError<${result}>`;
    const add = (
      suffix: string,
      maker: string,
      operands: string[],
      parameters: string[],
      type: string,
      comment = commentOn(call),
    ): void => {
      const name = namer.claim(call.operation.name + suffix);
      const names = parameters.map((parameter) => parameter.replace(/\??:.*/, ""));
      const made = `${imports.use("client/extras/query", maker).text}(${["api", ...operands, ...names].join(", ")})`;
      code.push(`export function ${name}(${names.join(", ")}) {\n  return ${made};\n}`);
      const typeParameters = names.includes("options") ? generic : "";
      types.push(`${comment}export declare function ${name}${typeParameters}${list("(", parameters, ")")}: ${type};`);
    };
    const operation = descriptorOf(call);
    const parameters = optionsThenArgs(call, signature);

    if (isQuery(call)) add("Query", "queryOptions", [operation], parameters, `Query<QueryData<${result}>, ${failure}>`);
    if (call.paging) {
      const page = call.paging.by === "link" ? `LinkedPage<core.SuccessBody<${result}>>` : `QueryData<${result}>`;
      const operands = [descriptorOf(call, "Paging"), operation];
      add("InfiniteQuery", "infiniteQueryOptions", operands, parameters, `InfiniteQuery<${page}, ${failure}>`);
    }
    if (isQuery(call) || call.paging) {
      const comment = docComment(
        `Matches the queries of \`${call.operation.name}\`: all, or those with these arguments.`,
      );
      add("QueryKey", "queryKey", [operation], [`args?: SomeArgs<${args}>`], "readonly unknown[]", comment);
    }
    if (!SAFE_METHODS.includes(call.operation.method)) {
      const type = `Mutation<core.SuccessBody<${result}>, ${failure}, core.Omissible<${args}>>`;
      add("Mutation", "mutationOptions", [operation], [`options?: ${options}`], type);
    }
  }

  const head = [BANNER, ...imports.print(), IMPORT_DESCRIPTORS].join("\n");
  const typesHead = [BANNER, IMPORT_CORE_TYPES, 'import type * as types from "./index.js";'].join("\n");
  return new Map([
    ["query.js", `${[head, ...code].join("\n\n")}\n`],
    ["query.d.ts", `${typesHead}\n${[...types, "export {};"].join("\n\n")}\n`],
  ]);
}

/** A stream or a download can be read only once, so it cannot be cached. */
function isQuery({ operation, success }: TypedCall): boolean {
  return SAFE_METHODS.includes(operation.method) && (success?.content[0]?.kind ?? "value") === "value";
}
