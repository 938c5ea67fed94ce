import type { RequestListener } from "node:http";
import type { ApiRequest, Options, Reply, Api as ServedApi } from "../../runtime/server/call/api-types.js";
import { toNode } from "../../runtime/server/hosts/node.js";
import type { Files } from "../emit/code.js";
import type { Api, Operation } from "../model/api.js";
import { withCors } from "./cors.js";
import { importFiles } from "./in-memory.js";
import { describeRequest } from "./log.js";
import { Replies } from "./replies.js";
import { standInsFor } from "./stand-ins.js";
import { createJudge } from "./values/judge.js";

/** Runs a generated server with handlers that answer from the document. `log` takes the account of each request. */
export async function createMock(api: Api, files: Files, log: (text: string) => void): Promise<RequestListener> {
  const responses = api.operations.flatMap((operation) => operation.responses);
  const schemas = responses.flatMap(({ content, headers }) => [...content, ...headers].map(({ schema }) => schema));
  const [{ createApi }, judge] = await Promise.all([
    importFiles<{ createApi(options: Options): ServedApi }>(files, "index.ts"),
    createJudge(api, "response", schemas),
  ]);

  const replies = new Replies(api, judge);
  const handlerOf =
    (operation: Operation) =>
    async (request: ApiRequest): Promise<Reply> => {
      await drain(request.body);
      return replies.to(request, operation);
    };
  const served = createApi({
    handlers: Object.fromEntries(api.operations.map((operation) => [operation.name, handlerOf(operation)])),
    security: Object.fromEntries([...api.securitySchemes.keys()].map((scheme) => [scheme, () => true])),
    operations: Object.fromEntries(
      api.operations.map((operation) => [operation.name, { codecs: standInsFor(operation) }]),
    ),
    onFinish: (finished) => log(describeRequest(finished)),
  });
  const declared = responses.flatMap(({ headers }) => headers.map(({ name }) => name));
  return withCors(toNode(served), [...new Set(["allow", "www-authenticate", ...declared])]);
}

/** A streamed body is checked only as it is read. */
async function drain(body: unknown): Promise<void> {
  if (typeof body !== "object" || body === null || !(Symbol.asyncIterator in body)) return;
  for await (const _item of body as AsyncIterable<unknown>);
}
