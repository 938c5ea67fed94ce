import { buildRequest } from "../../client/request.js";
import { forStatus } from "../../http/responses.js";
import { allowsBody } from "../../http/status.js";
import type { ExpectedWebhook } from "./definition.js";

export interface HandlerReply {
  status?: number;
  headers?: Record<string, unknown>;
  body?: unknown;
}

/** The reply travels towards the API, so the client writes it as it would a request. */
export async function responseTo(
  webhook: ExpectedWebhook,
  reply: HandlerReply | Response | undefined,
): Promise<Response> {
  // Some hosts replace the global `Response`, so that one from `fetch` is no instance of it.
  if (reply && "arrayBuffer" in reply) return reply;
  const { status = webhook.success, headers = {}, body } = reply ?? {};
  const declared = forStatus(webhook.replies ?? {}, status);
  const operation = {
    name: `the reply to ${webhook.name}`,
    method: "POST",
    baseUrl: "http://reply",
    path: "",
    ...declared,
  };
  const given = Object.entries(headers).filter(([, value]) => value !== undefined);
  const options = { headers: Object.fromEntries(given.map(([name, value]) => [name, `${value}`])) };
  const args = { headers, body: allowsBody(status) ? body : undefined };
  const [written] = await buildRequest({ operation, options, args, requests: [] });
  return new Response(written.body, { status, headers: written.headers });
}
