// The types of one call: its arguments, and its results by status.
import type { Content } from "../../model/api.js";
import { essenceOf } from "../../model/content.js";
import { docComment, indent, quote } from "../code.js";
import { type ApiTypes, labelled, unionType } from "../types/index.js";
import { type Call, isJsonValue, type Reply } from "./plan.js";

export interface CallTypes {
  /** Exported declarations of `StemArgs` and `StemResult`. */
  declarations: string;
  argsName: string;
  resultName: string;
  argsRequired: boolean;
  /** The media types that give a body of another type than the default does. With any, the result is generic. */
  variants: string[];
}

const GROUPS = { path: "path", query: "query", headers: "header", cookies: "cookie" } as const;

export function callTypes(call: Call, types: ApiTypes, claim: (name: string) => string): CallTypes {
  const argsName = claim(`${call.stem}Args`);
  const resultName = claim(`${call.stem}Result`);
  const args = argumentsOf(call, types);
  const variants = new Set<string>();
  const results = call.replies.map((reply) => ({ reply, rest: bodyAndHeaders(reply, types, variants) }));
  const generic = variants.size > 0 ? "<Accept = string>" : "";
  return {
    declarations: [
      args.members.length > 0
        ? `export interface ${argsName} {\n${indent(args.members.join(";\n"))};\n}`
        : `export type ${argsName} = Record<string, never>;`,
      `export type ${resultName}${generic} =\n${indent(resultMembers(call, results).join("\n"))};`,
    ].join("\n\n"),
    argsName,
    resultName,
    argsRequired: args.required,
    variants: [...variants],
  };
}

function argumentsOf({ operation, takes }: Call, types: ApiTypes): { members: string[]; required: boolean } {
  const fields = Object.entries(GROUPS).flatMap(([name, location]) => {
    const group = types.parameters(operation, location, "sender");
    return group ? [{ name, types: [group.text], required: group.required, comment: "" }] : [];
  });
  if (takes.length > 0) {
    const { required = false, description } = operation.requestBody ?? {};
    const bodies = takes.flatMap((content) => sentTypes(content, types));
    fields.push({ name: "body", types: bodies, required, comment: docComment(description) });
  }
  return {
    members: fields.map(
      ({ name, types: options, required, comment }) =>
        comment +
        labelled(required ? `${name}:` : `${name}?:`, unionType(required ? options : [...options, "undefined"])),
    ),
    required: fields.some(({ required }) => required),
  };
}

function sentTypes(content: Content, types: ApiTypes): string[] {
  const type = types.content(content, { direction: "request", side: "sender" });
  // Items that are already in memory may come as a list.
  if (content.kind === "stream") return [type, type.replace("AsyncIterable", "ReadonlyArray")];
  // With no codec for its type, a body can still be sent ready-made.
  const needsCodec = content.kind === "value" && !content.format && !isJsonValue(content);
  return needsCodec ? [type, "string", "Uint8Array", "Blob"] : [type];
}

/** The type arguments of a result that follow its status. */
function bodyAndHeaders({ content, headers }: Reply, types: ApiTypes, variants: Set<string>): string {
  const bodies = content.map((one) => types.content(one, { direction: "response", side: "receiver" }));
  const [usual = "undefined"] = bodies;
  const others = content.flatMap(({ mediaType }, index) =>
    bodies[index] === usual ? [] : [{ mediaType, type: bodies[index] }],
  );
  const choices = others.map(({ mediaType, type }) => {
    const accept = acceptType(essenceOf(mediaType));
    variants.add(accept);
    return `Accept extends ${accept} ? ${type} : `;
  });
  const declared = types.responseHeaders(headers, "receiver");
  return `${choices.join("")}${usual}${declared ? `, ${declared.text}` : ""}`;
}

function acceptType(essence: string): string {
  const family = /^([\w-]+)\/\*$/.exec(essence)?.[1];
  return family ? `\`${family}/\${string}\`` : quote(essence);
}

/** Every status from 100 to 599 is in exactly one member, so that comparing `status` narrows the union. */
function resultMembers({ success, replies }: Call, results: { reply: Reply; rest: string }[]): string[] {
  const statuses = replies.map(({ status }) => status);
  const typeOf = (status: string): string => (status.endsWith("XX") ? `Statuses<${status[0]}>` : status);
  const without = (all: string, taken: string[]): string =>
    taken.length > 0 ? `Exclude<${all}, ${taken.map(typeOf).join(" | ")}>` : all;
  const isSuccess = (status: string): boolean => status.startsWith("2");
  const otherSuccesses = without(
    "SuccessStatus",
    statuses.filter((status) => isSuccess(status) && status !== success?.status),
  );
  const otherFailures = without(
    "FailureStatus",
    statuses.filter((status) => !isSuccess(status) && status !== "default"),
  );

  const members = results.flatMap(({ reply, rest }) => {
    const { status } = reply;
    const exact = statuses.filter((other) => other !== status && other[0] === status[0]);
    const own = status.endsWith("XX") ? without(typeOf(status), exact) : status;
    const successes = reply === success ? otherSuccesses : isSuccess(status) ? own : undefined;
    const failures = status === "default" ? otherFailures : isSuccess(status) ? undefined : own;
    return [successes && `| Success<${successes}, ${rest}>`, failures && `| Failure<${failures}, ${rest}>`];
  });
  if (!success) members.push("| Success<SuccessStatus, unknown>");
  if (!statuses.includes("default")) members.push(`| Failure<${otherFailures}, unknown>`);
  return members.filter((member) => member !== undefined);
}
