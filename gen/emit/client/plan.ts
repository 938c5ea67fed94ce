// Decides how a client makes each call. The modules beside this one only print these decisions.

import { branchesOf } from "../../../runtime/data/shape.js";
import { isRange } from "../../../runtime/http/media-type.js";
import type { Paging } from "../../../runtime/http/paging.js";
import type { Parameter, Server } from "../../load/reading/document.js";
import type { Api, Content, Operation, Response } from "../../model/api.js";
import { essenceOf } from "../../model/content.js";
import { Namer, pascalCase } from "../../model/names.js";
import type { Warn } from "../../support/diagnostic.js";
import { shapeOf } from "../shapes/index.js";
import { planPaging } from "./paging.js";

export interface Reply {
  /** `"200"`, `"4XX"` or `"default"`. */
  status: string;
  description: string | undefined;
  headers: Parameter[];
  /** In the client's order of preference. */
  content: Content[];
}

export interface Call {
  operation: Operation;
  /** A distinct stem for the names of its types. */
  stem: string;
  baseUrl: string;
  /** In the client's order of preference; empty where no body can be sent. */
  takes: Content[];
  replies: Reply[];
  /** The reply that stands for every success that is not declared, as RFC 9110 has 200 do. */
  success: Reply | undefined;
  paging: Paging | undefined;
  /** The header that the client fills in, where it takes text. */
  idempotencyKey: Parameter | undefined;
}

const FORBIDDEN_METHODS = ["CONNECT", "TRACE", "TRACK"];

export function planCalls(api: Api, warn: Warn, jsonOnly = false): Call[] {
  const kept = (content: readonly Content[]): Content[] =>
    byPreference(jsonOnly ? withoutAlternatives(content) : content);
  const stems = new Namer();
  // Sorted, so that of two names that differ only in case or punctuation the same one always gets the number.
  const names = api.operations.map(({ name }) => name).sort();
  const stemOf = new Map(names.map((name) => [name, stems.claim(pascalCase(name))]));
  return api.operations.map((operation) => {
    warnOfFetchLimits(operation, api, warn);
    const replies = operation.responses.map((response) =>
      replyOf({ ...response, content: kept(response.content) }, operation, api),
    );
    const find = (status: RegExp): Reply | undefined => replies.find((reply) => status.test(reply.status));
    const success = find(/^2XX/) ?? find(/^2/) ?? find(/^default/);
    return {
      operation,
      stem: stemOf.get(operation.name) ?? "",
      baseUrl: serverUrl((operation.servers ?? api.servers)[0]),
      takes: sendsBody(operation) ? kept(operation.requestBody?.content ?? []) : [],
      replies,
      success,
      paging: planPaging(operation, success, api, warn),
      idempotencyKey: operation.parameters.find((parameter) => isIdempotencyKey(parameter, api)),
    };
  });
}

export function usesClientCredentials({ securitySchemes }: Api): boolean {
  return [...securitySchemes.values()].some(({ type }) => type === "oauth2" || type === "openIdConnect");
}

function isIdempotencyKey({ name, in: place, schema }: Parameter, api: Api): boolean {
  if (place !== "header" || name !== "idempotency-key") return false;
  return branchesOf(shapeOf(api.resolve(schema, "request"))).some(({ type }) => type === "string" || type === "any");
}

function replyOf({ status, summary, description, headers, content }: Response, { method }: Operation, api: Api): Reply {
  const bodiless = method === "HEAD" || status === "204" || status === "304";
  const read = bodiless ? [] : content.map((declared) => asRead(declared, api));
  return { status, description: description ?? summary, headers, content: byPreference(read) };
}

function asRead(content: Content, api: Api): Content {
  // A page made from a value cannot be turned back into it.
  if (content.format === "html") return { ...content, format: "text", schema: { type: "string" } };
  // A wide range that does not say "binary" says nothing, and the actual type decides.
  const saysNothing =
    content.kind === "binary" &&
    /^(\*|application)\/\*/.test(content.mediaType) &&
    api.resolve(content.schema, "response").annotations.format !== "binary";
  return saysNothing ? { ...content, kind: "value" } : content;
}

/** Whether `JSON.parse` and `JSON.stringify` are its format, also by default under a range. */
export function isJsonValue({ kind, format, mediaType }: Content): boolean {
  return kind === "value" && (format === "json" || (!format && /^(\*|application)\/\*/.test(mediaType)));
}

/** Where JSON is declared, leaves out the other formats of the same value. Files, streams and multipart hold what JSON cannot. */
function withoutAlternatives(content: readonly Content[]): readonly Content[] {
  const isAlternative = (one: Content): boolean =>
    one.kind === "value" && one.format !== "multipart" && !isJsonValue(one);
  return content.some(isJsonValue) ? content.filter((one) => !isAlternative(one)) : content;
}

/** JSON first, which needs no codec; last, what is for people or needs a codec of the caller's own. */
function byPreference(content: readonly Content[]): Content[] {
  const rank = (one: Content): number => {
    const essence = essenceOf(one.mediaType);
    if (isJsonValue(one)) return isRange(essence) ? 2 : essence === "application/json" ? 0 : 1;
    return essence === "text/html" || (one.kind === "value" && !one.format) ? 4 : 3;
  };
  return content.toSorted((first, second) => rank(first) - rank(second));
}

function serverUrl(server: Server | undefined): string {
  const { url = "", variables = {} } = server ?? {};
  return url.replace(/\{([^}]*)\}/g, (whole, name) =>
    Object.hasOwn(variables, name) ? `${variables[name]?.default}` : whole,
  );
}

function sendsBody({ method }: Operation): boolean {
  return !["GET", "HEAD"].includes(method.toUpperCase());
}

function warnOfFetchLimits(operation: Operation, api: Api, warn: Warn): void {
  const { name, method, requestBody } = operation;
  if (FORBIDDEN_METHODS.includes(method.toUpperCase())) {
    warn(operation, {
      code: "client-method",
      message: `The client cannot call ${name}: fetch refuses the method ${method}`,
      remedy: "Use another method if the operation is meant for the client.",
    });
  }
  // Some documents give every GET a body that can hold nothing.
  const holdsData = ({ schema }: Content): boolean => {
    const shape = shapeOf(api.resolve(schema, "request"));
    return shape.type !== "object" || shape.rest !== undefined || Object.keys(shape.properties).length > 0;
  };
  if (!sendsBody(operation) && requestBody?.content.some(holdsData)) {
    warn(operation, {
      code: "client-body",
      message: `The client cannot send the body of ${name}: fetch refuses a body on ${method}`,
      remedy: "Use QUERY or POST if the body is meant for the client.",
    });
  }
}
