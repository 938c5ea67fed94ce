// A value can change sides as it is written: the number 1 is no string, but `?name=1` is valid. And a changed path may
// belong to another operation. So each request goes first to a server that is generated in memory from the document.
import { HttpError } from "../../runtime/http/http-error.js";
import type { ApiRequest, Options, Api as ServedApi } from "../../runtime/server/call/api-types.js";
import { toFetch } from "../../runtime/server/hosts/fetch.js";
import { emitServer } from "../emit/server/index.js";
import { importFiles } from "../mock/in-memory.js";
import { drain } from "../mock/index.js";
import { standInsFor } from "../mock/stand-ins.js";
import type { Api } from "../model/api.js";
import { STAND_IN_URL } from "./client.js";
import type { Target, Written } from "./target.js";

export interface Ruling {
  /** The name of the operation that the request is for. */
  operation: string | undefined;
  /** Set where it is refused. */
  refusal?: { status: number; reason: string };
}

/** Takes one request at a time. */
export type Referee = (written: Written) => Promise<Ruling>;

export async function createReferee(api: Api, target: Target): Promise<Referee> {
  // Only the made parts of a request are judged, so there is no security, and nothing to reply with.
  const operations = api.operations.map((operation) => ({
    ...operation,
    parameters: operation.parameters.filter((parameter) => !target.supplies(parameter.in, parameter.name)),
    security: [],
    responses: [{ status: "204", headers: [], content: [] }],
  }));
  const files = await emitServer({ ...api, operations, webhooks: [] }, { importExtension: "js" });
  const { createApi } = await importFiles<{ createApi(options: Options): ServedApi }>(files, "index.ts");

  let ruling: Ruling;
  const accept = async ({ operation, body }: ApiRequest): Promise<object> => {
    await drain(body);
    ruling = { operation: operation.name };
    return { status: 204 };
  };
  const ask = toFetch(
    createApi({
      basePath: new URL(STAND_IN_URL).pathname,
      handlers: Object.fromEntries(operations.map(({ name }) => [name, accept])),
      operations: Object.fromEntries(operations.map((one) => [one.name, { codecs: standInsFor(one) }])),
      onError(error, { operation }) {
        const { status, message } = error instanceof HttpError ? error : new HttpError(500, String(error));
        ruling = { operation: operation?.name, refusal: { status, reason: message } };
        return { status: 204 };
      },
    }),
  );
  return async ({ method, url, headers, body }) => {
    ruling = { operation: undefined };
    await ask(STAND_IN_URL + url, { method, headers, body });
    return ruling;
  };
}
