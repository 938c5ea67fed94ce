// Writes requests, and reads the headers of replies, with the descriptors that a generated client would have.

import type { Operation as Descriptor } from "../../runtime/client/operation.js";
import { valueAt } from "../../runtime/client/parameters.js";
import { buildRequest } from "../../runtime/client/request.js";
import type { AnyResult } from "../../runtime/client/result.js";
import type { Fields } from "../../runtime/data/record.js";
import { revive } from "../../runtime/data/revive.js";
import { descriptorsModule } from "../emit/client/descriptors.js";
import { planCalls } from "../emit/client/plan.js";
import { Tables } from "../emit/client/tables.js";
import { shapeOf } from "../emit/shapes/index.js";
import type { Schema } from "../load/reading/document.js";
import { importFiles } from "../mock/in-memory.js";
import { standInsFor } from "../mock/stand-ins.js";
import type { Api, Content, Operation } from "../model/api.js";
import { concreteType } from "../samples/replies.js";
import { placeOf, withParameter } from "./arguments.js";
import type { Case } from "./cases.js";
import type { Written } from "./target.js";

export interface Client {
  /** The media types in which a body can be written, the usual one first. */
  takes: Content[];
  /** Throws where the values cannot be written in their style or format. */
  write(one: Case): Promise<Written>;
  /** Each has its declared type, where its text reads as one. */
  headersOf(response: Response): Fields;
}

/** Never called. It shows whether a URL stays below its base once dots and backslashes are resolved. */
export const STAND_IN_URL = "http://tester.invalid/base";

export async function createClients(api: Api): Promise<Map<Operation, Client>> {
  const calls = planCalls(api, () => {});
  const tables = new Tables();
  const files = new Map([["descriptors.js", descriptorsModule(api, calls, tables)], ...tables.files()]);
  const descriptors = await importFiles<Record<string, Descriptor>>(files, "descriptors.js");
  return new Map(
    calls.map(({ operation, takes }) => {
      const descriptor = descriptors[`${operation.name}Operation`] as Descriptor;
      const client: Client = {
        takes: takes.filter(isWritable),
        write: (one) => write(one, operation, descriptor, api),
        headersOf(response) {
          const headers = Object.fromEntries(response.headers);
          descriptor.readHeaders?.({ status: response.status, headers, response } as AnyResult);
          return headers;
        },
      };
      return [operation, client];
    }),
  );
}

/** JSON stands in for a type that only a custom codec knows, where the name of the type says that it is JSON. */
function isWritable({ kind, format, mediaType }: Content): boolean {
  return kind !== "value" || format !== undefined || /\*|json/.test(mediaType);
}

async function write(one: Case, operation: Operation, descriptor: Descriptor, api: Api): Promise<Written> {
  const { content, accept, raw } = one;
  const asHeld = (value: unknown, schema: Schema): unknown => {
    try {
      return revive(structuredClone(value), shapeOf(api.resolve(schema, "request")));
    } catch {
      // An invalid value, such as text that is not base64, is sent as it is.
      return value;
    }
  };
  let { args } = one;
  for (const parameter of operation.parameters)
    args = withParameter(args, parameter, asHeld(valueAt(args, placeOf(parameter)), parameter.schema));
  if (content?.kind === "value") args = { ...args, body: asHeld(args.body, content.schema) };
  if (content?.kind === "stream" && Array.isArray(args.body))
    args = { ...args, body: args.body.map((item) => asHeld(item, content.schema)) };

  const contentType = content && (content.mediaType.includes("*") ? concreteType(content) : content.mediaType);
  const options = { baseUrl: STAND_IN_URL, contentType, codecs: standInsFor(operation) };
  const [request] = await buildRequest({ operation: descriptor, options, args, requests: [] });
  if (!request.url.startsWith(`${STAND_IN_URL}/`)) throw new Error("its path leads out of the server's URL");
  if (accept) request.headers.set("accept", accept);
  if (raw) request.headers.set("content-type", raw.contentType);
  const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
  return {
    method: request.method,
    url: request.url.slice(STAND_IN_URL.length),
    headers: [...request.headers],
    body: raw && body ? raw.change(body) : body,
    anonymous: one.expects === "unauthorized",
  };
}
