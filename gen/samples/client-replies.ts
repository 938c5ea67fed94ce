// Every reply that the mock would give for an operation, as data for a client's MSW handlers.
import { toBase64 } from "../../runtime/data/base64.js";
import { jsonView } from "../../runtime/data/json-view.js";
import { prune } from "../../runtime/data/prune.js";
import type { MockedBody, MockedReply } from "../../runtime/http/mocking.js";
import { allowsBody } from "../../runtime/http/status.js";
import type { Call } from "../emit/client/plan.js";
import { shapeOf } from "../emit/shapes/index.js";
import type { Api, Content } from "../model/api.js";
import { mockReply } from "./replies.js";
import { byPreference, examplesOf } from "./responses.js";

export async function mockedReplies({ operation, replies }: Call, api: Api): Promise<MockedReply[]> {
  const mocked: MockedReply[] = [];
  for (const { status, response } of byPreference(operation)) {
    const contents = allowsBody(status)
      ? (replies.find((reply) => reply.status === response.status)?.content ?? [])
      : [];
    for (const example of new Set([undefined, ...examplesOf(response).map(({ name }) => name)])) {
      const mocking = { api, response, status, example, note() {} };
      const bodies: MockedBody[] = [];
      for (const content of contents) {
        const { mediaType = content.mediaType, body } = await mockReply(content, mocking);
        bodies.push({ mediaType, ...asData(body, content, api) });
      }
      const { headers } = await mockReply(undefined, mocking);
      mocked.push({ response: response.status, status, example, headers, bodies });
    }
  }
  return mocked;
}

/** As the mock's server would send it: without its undeclared and `writeOnly` properties. */
function asData(body: unknown, { kind, schema }: Content, api: Api): Omit<MockedBody, "mediaType"> {
  if (body === undefined) return {};
  if (kind === "binary") return { base64: toBase64(Buffer.from(body as Uint8Array)) };
  const shape = shapeOf(api.resolve(schema, "response"));
  return { value: jsonView(prune(body, kind === "stream" ? { type: "array", items: shape } : shape)) };
}
