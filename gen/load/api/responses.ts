// https://spec.openapis.org/oas/v3.2.0#responses-object
import type { ResponseObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { defined, isExtension, type MapView, type Reader } from "../reading/reader.js";
import { ownNameOf } from "../schemas/named.js";
import type { Node } from "../source/node.js";
import { bareSchemaContent, readContent } from "./content.js";
import { type Context, described, lastOfEach } from "./context.js";
import { readLinks } from "./links.js";
import { readHeaders } from "./parameters.js";
import { orJson, responseContent } from "./swagger-bodies.js";

const FIELDS = ["summary", "description", "headers", "content", "links", "schema", "examples"];

export function readResponses(operation: MapView, produces: string[], context: Context): ResponseObject[] {
  const { reader } = context;
  const responses = reader.entries(operation.get("responses")).flatMap((entry): ResponseObject[] => {
    const status = isExtension(entry) ? undefined : statusOf(entry, reader);
    if (status === undefined) return [];
    const bare = bareSchemaContent(entry, orJson(produces), context);
    const response = bare ? undefined : reader.object(entry);
    if (!response) return [reader.made({ status, headers: [], content: bare ?? [] }, entry)];
    response.checkSpelling(FIELDS);
    const isSwagger = reader.version === "2.0" && !response.get("content");
    const body = isSwagger ? responseContent(response, produces, context) : { content: readContent(response, context) };
    return [
      reader.made(
        {
          status,
          ...sharedName(entry, reader),
          ...described(response),
          headers: readHeaders(response.get("headers"), context),
          ...body,
          ...defined({ links: readLinks(response.get("links"), reader) }),
        },
        entry,
      ),
    ];
  });
  if (responses.length > 0) return lastOfEach(responses, ({ status }) => status).sort((a, b) => rank(a) - rank(b));

  const message = "The operation has no responses, so it may answer with any status and no body";
  reader.problems.warn(operation.node, "no-responses", message, 'Declare what it answers under "responses".');
  return [reader.made({ status: "default", headers: [], content: [] }, operation.node)];
}

function sharedName(entry: Node, { references }: Reader): { name: string } | undefined {
  const [, node] = references.chain(entry);
  const isOfOperation = node?.lineage.some(({ key }) => key === "paths");
  return node && !isOfOperation ? { name: ownNameOf({ node }) } : undefined;
}

function statusOf(entry: Node, { problems }: Reader): string | undefined {
  const written = entry.key.trim();
  const status = /^default$/i.test(written) ? "default" : /^[1-5](?:\d\d|XX)\b/.exec(written.toUpperCase())?.[0];
  if (status === entry.key) return status;
  const outcome = status === undefined ? "this response is left out" : `is read as "${status}"`;
  const remedy = 'Use a status from 100 to 599, a range such as "4XX", or "default".';
  problems.warn(entry, "invalid-status", `${quote(entry.key)} is not a status, and ${outcome}`, remedy);
  return status;
}

function rank({ status }: ResponseObject): number {
  return status === "default" ? 2000 : Number(status) || 1000 + Number(status[0]);
}
