// Prints webhooks.d.ts.
import type { Api } from "../../model/api.js";
import { BANNER, docComment } from "../code.js";
import { labelled, type MessageTypes, objectType, typeKey, unionType } from "../types/index.js";
import { receiversTypes } from "../types/webhooks.js";
import { statusType } from "./call-types.js";
import { IMPORT_CORE_TYPES } from "./declarations.js";
import { runtimeModule } from "./imports.js";
import type { Call, Reply } from "./plan.js";
import { commentOn } from "./signatures.js";

export function receiverDeclarations(api: Api, calls: readonly Call[]): string {
  const types = receiversTypes(api);
  const handlers = calls.map((call) => {
    const { stem, operation } = call;
    return `${commentOn(call)}${typeKey(operation.name)}?: core.WebhookHandler<${stem}Message, ${stem}Reply> | undefined`;
  });
  const declarations = calls.flatMap((call) => [
    `export interface ${call.stem}Message extends core.ReceivedWebhook ${messageType(call, types)}`,
    `${labelled(`export type ${call.stem}Reply =`, replyType(call, types))};`,
  ]);
  return `${BANNER}
${IMPORT_CORE_TYPES}
import type * as schemas from "./schemas.js";

export type { ReceivedWebhook, ReceiverOptions, WebhookReceiver } from ${runtimeModule("webhooks/receive/options")};

/** Makes a Fetch handler that checks each message, and calls the handler of the webhook or callback that it is. */
export declare function receiveWebhooks(options: core.ReceiverOptions<WebhookHandlers>): core.WebhookReceiver;

export interface WebhookHandlers ${objectType(handlers)}

${declarations.join("\n\n")}
`;
}

function messageType({ operation, takes }: Call, types: MessageTypes): string {
  const { required, description } = operation.requestBody ?? {};
  const bodies = takes.map((content) => types.content(content, { direction: "request", side: "receiver" }));
  return objectType([
    `headers: ${types.parameters(operation, "header", "receiver")?.text ?? "{}"}`,
    `query: ${types.parameters(operation, "query", "receiver")?.text ?? "{}"}`,
    docComment(description) + labelled("body:", unionType(required && bodies[0] ? bodies : [...bodies, "undefined"])),
  ]);
}

/** A handler may return nothing, unless its success must have a body or a header. */
function replyType({ replies, success }: Call, types: MessageTypes): string {
  const typeOf = ({ status, description, headers, content: [content] }: Reply): string => {
    const declared = types.responseHeaders(headers, "sender");
    return objectType([
      `${docComment(description)}status: ${status === "default" ? "number" : statusType(status)}`,
      `headers${declared?.required ? "" : "?"}: ${declared ? `${declared.text} & ` : ""}Record<string, unknown>`,
      content
        ? labelled("body:", types.content(content, { direction: "response", side: "sender" }))
        : "body?: undefined",
    ]);
  };
  const mustReply =
    success && success.status !== "default" && (success.content[0] || success.headers.some(({ required }) => required));
  return unionType([...replies.map(typeOf), ...(mustReply ? [] : ["void"])]);
}
