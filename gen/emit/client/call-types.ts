// The types of one call: its arguments, and its results by status.
import type { Content, Operation } from "../../model/api.js";
import { essenceOf } from "../../model/content.js";
import { capitalise } from "../../model/names.js";
import { docComment, indent, list, quote } from "../code.js";
import { labelled, type MessageTypes, unionType } from "../types/index.js";
import { GROUPS } from "./groups.js";
import { type Call, isJsonValue, type Reply } from "./plan.js";

export interface CallTypes {
  /** Exported declarations of `StemArgs`, `StemResult` and its members, such as `Stem404`. */
  declarations: string;
  argsName: string;
  resultName: string;
  argsRequired: boolean;
  /** The media types that give a body of another type than the default does. With any, the result is generic. */
  variants: string[];
}

type Claim = (name: string) => string;

export function callTypes(call: Call, types: MessageTypes, claim: Claim): CallTypes {
  const argsName = claim(`${call.stem}Args`);
  const resultName = claim(`${call.stem}Result`);
  const args = argumentsOf(call, types);
  const results = new Results(call, types, claim);
  const variants = [...results.variants];
  return {
    declarations: [
      args.members.length > 0
        ? `export interface ${argsName} {\n${indent(args.members.join(";\n"))};\n}`
        : `export type ${argsName} = Record<string, never>;`,
      `${labelled(`export type ${resultName}${variants.length > 0 ? "<Accept = string>" : ""} =`, unionType(results.members))};`,
      results.declarations.join("\n"),
    ].join("\n\n"),
    argsName,
    resultName,
    argsRequired: args.required,
    variants,
  };
}

/** The operation as its caller sees it: the client fills in an `Idempotency-Key`. */
export function asCalled({ operation, idempotencyKey }: Call): Operation {
  const parameters = operation.parameters.map((one) => (one === idempotencyKey ? { ...one, required: false } : one));
  return { ...operation, parameters };
}

function argumentsOf(call: Call, types: MessageTypes): { members: string[]; required: boolean } {
  const operation = asCalled(call);
  const fields = (["path", "query", "header", "cookie"] as const).flatMap((location) => {
    const group = types.parameters(operation, location, "sender");
    return group ? [{ name: `${GROUPS[location]}`, types: [group.text], required: group.required, comment: "" }] : [];
  });
  if (call.takes.length > 0) {
    const { required = false, description } = operation.requestBody ?? {};
    const bodies = call.takes.flatMap((content) => sentTypes(content, types));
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

function sentTypes(content: Content, types: MessageTypes): string[] {
  const type = types.content(content, { direction: "request", side: "sender" });
  // Items that are already in memory may come as a list.
  if (content.kind === "stream") return [type, type.replace("AsyncIterable", "ReadonlyArray")];
  // With no codec for its type, a body can still be sent ready-made.
  const needsCodec = content.kind === "value" && !content.format && !isJsonValue(content);
  return needsCodec ? [type, "string", "Uint8Array", "Blob"] : [type];
}

/**
 * The members of a result. Each is an interface, because an editor shows an interface by its name. Every status from
 * 100 to 599 is in exactly one of them, so that comparing `status` narrows the union.
 */
class Results {
  readonly members: string[] = [];
  readonly declarations: string[] = [];
  readonly variants = new Set<string>();
  readonly #types: MessageTypes;
  readonly #claim: Claim;

  constructor({ stem, replies, success }: Call, types: MessageTypes, claim: Claim) {
    this.#types = types;
    this.#claim = (suffix) => claim(stem + suffix);
    const statuses = replies.map(({ status }) => status).filter((status) => status !== "default");
    const otherSuccesses = except(
      "SuccessStatus",
      statuses.filter((status) => isSuccess(status) && status !== success?.status),
    );
    const otherFailures = except(
      "FailureStatus",
      statuses.filter((status) => !isSuccess(status)),
    );

    if (!success) this.#add("UndeclaredSuccess", "Success", ["core.SuccessStatus", "unknown"]);
    for (const reply of replies) {
      const { status, description } = reply;
      const rest = this.#bodyAndHeaders(reply);
      const add = (suffix: string, base: string, type: string): void =>
        this.#add(suffix, base, [type, ...rest], description);
      if (status === "default") {
        if (reply === success) add("DefaultSuccess", "Success", otherSuccesses);
        add("Default", "Failure", otherFailures);
      } else if (reply === success) add(status, "Success", otherSuccesses);
      else add(status, isSuccess(status) ? "Success" : "Failure", ownStatuses(status, statuses));
    }
    if (statuses.length === replies.length) this.#add("Undeclared", "UndeclaredFailure", [otherFailures]);
  }

  #add(suffix: string, base: string, typeArguments: string[], description?: string): void {
    const name = this.#claim(suffix);
    const isGeneric = typeArguments[1]?.startsWith("Accept extends");
    this.members.push(isGeneric ? `${name}<Accept>` : name);
    const head = `export interface ${name}${isGeneric ? "<Accept = string>" : ""}`;
    const parent = list(`core.${base}<`, typeArguments, ">").replace(/,\n>$/, "\n>");
    this.declarations.push(`${docComment(description)}${head} extends ${parent} {}`);
  }

  /** The type arguments of a result that follow its status. */
  #bodyAndHeaders({ status, description, content, headers }: Reply): string[] {
    const texts = content.map((one) => this.#types.content(one, { direction: "response", side: "receiver" }));
    const names = new Map(
      [...new Set(texts)].map((text) => [text, this.#named(text, `${capitalise(status)}Body`, description)]),
    );
    const bodies = texts.map((text) => names.get(text));
    const [usual = "undefined"] = bodies;
    const choices = content.flatMap(({ mediaType }, index) => {
      if (bodies[index] === usual) return [];
      const accept = acceptType(essenceOf(mediaType));
      this.variants.add(accept);
      return `Accept extends ${accept} ? ${bodies[index]} : `;
    });
    const declared = this.#types.responseHeaders(headers, "receiver");
    const headersType = declared ? [this.#named(declared.text, `${capitalise(status)}Headers`)] : [];
    return [choices.join("") + usual, ...headersType];
  }

  /** An object type that the document writes in place gets a name. */
  #named(text: string, suffix: string, description?: string): string {
    if (!text.includes("{")) return text;
    const name = this.#claim(suffix);
    this.declarations.push(`${docComment(description)}${labelled(`export type ${name} =`, text)};`);
    return name;
  }
}

function isSuccess(status: string): boolean {
  return status.startsWith("2");
}

export function statusType(status: string): string {
  return status.endsWith("XX") ? `core.Statuses<${status[0]}>` : status;
}

function except(all: "SuccessStatus" | "FailureStatus", declared: string[]): string {
  return declared.length > 0 ? `core.${all}Except<${declared.map(statusType).join(" | ")}>` : `core.${all}`;
}

/** A range is without the statuses in it that are declared by themselves. */
function ownStatuses(status: string, declared: string[]): string {
  const exact = status.endsWith("XX") ? declared.filter((other) => other !== status && other[0] === status[0]) : [];
  return exact.length > 0 ? `Exclude<${statusType(status)}, ${exact.join(" | ")}>` : statusType(status);
}

function acceptType(essence: string): string {
  const family = /^([\w-]+)\/\*$/.exec(essence)?.[1];
  return family ? `\`${family}/\${string}\`` : quote(essence);
}
