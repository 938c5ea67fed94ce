import { setTimeout as pause } from "node:timers/promises";
import { DecodeError } from "../../runtime/data/decode-error.js";
import { revive } from "../../runtime/data/revive.js";
import type { Shape } from "../../runtime/data/shape.js";
import { HttpError } from "../../runtime/http/http-error.js";
import { preferencesOf } from "../../runtime/http/mocking.js";
import { allowsBody } from "../../runtime/http/status.js";
import type { ApiRequest, Reply } from "../../runtime/server/call/api-types.js";
import { shapeOf } from "../emit/shapes/index.js";
import type { Api, Content, Operation, Response } from "../model/api.js";
import { mockReply } from "../samples/replies.js";
import { chooseResponse } from "../samples/responses.js";

const STREAM_PAUSE_MS = 200;

/** `note` is told why an example was passed over. */
export async function replyTo(
  request: ApiRequest,
  operation: Operation,
  api: Api,
  note: (text: string) => void,
): Promise<Reply> {
  const preferences = preferencesOf(request.header("prefer"), request.url);
  const { status, response } = chooseResponse(operation, preferences);
  const content = negotiated(request, response);
  const mocked = await mockReply(content, { api, response, status, example: preferences.example, note });
  const { mediaType, body: value } = mocked;
  const headers = { ...mocked.headers, vary: "Origin, Prefer" };
  if (!content || !allowsBody(status)) return { status, headers };
  if (value === undefined) {
    const remedy = response.content.some(({ examples }) => examples.length > 0)
      ? "The log says why its example was passed over"
      : "Give it an example";
    throw new HttpError(501, `No value was found that satisfies the response's schema. ${remedy}`);
  }
  const shape = shapeOf(api.resolve(content.schema, "response"));
  const body =
    content.kind === "binary"
      ? value
      : content.kind === "stream"
        ? paced(value as unknown[], shape)
        : revived(value, shape);
  return { status, headers, mediaType, body };
}

function negotiated({ accepts }: ApiRequest, { content }: Response): Content | undefined {
  const best = accepts.mediaTypes.best(content.map(({ mediaType }) => mediaType));
  return content.find(({ mediaType }) => mediaType === best) ?? content[0];
}

/** The value as a handler would give it, with bytes for base64. */
function revived(value: unknown, shape: Shape): unknown {
  try {
    return revive(structuredClone(value), shape);
  } catch (error) {
    if (error instanceof DecodeError) return value;
    throw error;
  }
}

async function* paced(items: unknown[], shape: Shape): AsyncGenerator<unknown> {
  for (const [index, item] of items.entries()) {
    if (index > 0) await pause(STREAM_PAUSE_MS);
    yield revived(item, shape);
  }
}
