import type { RequestListener } from "node:http";
import type { ApiRequest, Options, Reply, Api as ServedApi } from "../../runtime/server/call/api-types.js";
import { toNode } from "../../runtime/server/hosts/node.js";
import type { Files } from "../emit/code.js";
import type { Api, Operation } from "../model/api.js";
import { basePathsOf } from "./base-paths.js";
import { withCors } from "./cors.js";
import { importFiles } from "./in-memory.js";
import { describeRequest } from "./log.js";
import { completedProblem } from "./problems.js";
import { replyTo } from "./replies.js";
import { standInsFor } from "./stand-ins.js";

/** Runs a generated server with handlers that answer from the document. `log` takes the account of each request. */
export async function createMock(
  api: Api,
  files: Files,
  log: (text: string) => void,
  basePath?: string,
): Promise<RequestListener> {
  const responses = api.operations.flatMap((operation) => operation.responses);
  const { createApi } = await importFiles<{ createApi(options: Options): ServedApi }>(files, "index.ts");

  const notes = new WeakMap<object, string[]>();
  const handlerOf =
    (operation: Operation) =>
    async (request: ApiRequest): Promise<Reply> => {
      await drain(request.body);
      const noted: string[] = [];
      notes.set(request.raw as object, noted);
      return replyTo(request, operation, api, (text) => noted.push(text));
    };
  const options: Options = {
    handlers: Object.fromEntries(api.operations.map((operation) => [operation.name, handlerOf(operation)])),
    security: Object.fromEntries([...api.securitySchemes.keys()].map((scheme) => [scheme, () => true])),
    operations: Object.fromEntries(
      api.operations.map((operation) => [operation.name, { codecs: standInsFor(operation) }]),
    ),
    mapError(error, request) {
      const operation = api.operations.find(({ name }) => name === request.operation.name);
      const body = operation && completedProblem(error, operation, api);
      return body && { body };
    },
    onFinish: (finished) => log(describeRequest(finished, notes.get(finished.raw as object))),
  };
  // Where a URL is a path of the API below both prefixes, the longer one was meant.
  const served = basePathsOf(api, basePath)
    .sort((a, b) => b.length - a.length)
    .map((prefix) => createApi({ ...options, basePath: prefix }))
    .map((one) => ({ hasPath: one.hasPath, listener: toNode(one) }));
  const listener: RequestListener = (request, response) => {
    // Any declared type is a better answer than a 406 to a page that is being built.
    if (request.headers.accept) request.headers.accept += ", */*;q=0.001";
    (served.find(({ hasPath }) => hasPath(request.url ?? "")) ?? served[0])?.listener(request, response);
  };
  const declared = responses.flatMap(({ headers }) => headers.map(({ name }) => name));
  return withCors(listener, [...new Set(["allow", "www-authenticate", ...declared])]);
}

/** A streamed body is checked only as it is read. */
export async function drain(body: unknown): Promise<void> {
  if (typeof body !== "object" || body === null || !(Symbol.asyncIterator in body)) return;
  for await (const _item of body as AsyncIterable<unknown>);
}
