// The parts that the declarations of methods and functions share.
import type { Api } from "../../model/api.js";
import { Namer } from "../../model/names.js";
import { docComment, literal } from "../code.js";
import { typesOfApi } from "../types/index.js";
import { type CallTypes, callTypes } from "./call-types.js";
import type { Call } from "./plan.js";

export type TypedCall = Call & CallTypes;

export interface TypedCalls {
  calls: TypedCall[];
  /** A name for a type in index.d.ts. The author's schemas keep theirs, and other types give way. */
  claim(name: string): string;
}

export function typeCalls(api: Api, calls: readonly Call[]): TypedCalls {
  const types = typesOfApi(api);
  const namer = new Namer();
  const claim = (name: string): string => (types.exported.has(name) ? claim(`${name}_`) : namer.claim(name));
  return { calls: calls.map((call) => ({ ...call, ...callTypes(call, types, claim) })), claim };
}

export interface Signature {
  generic: string;
  args: string;
  options: string;
  result: string;
}

/** Where `accept` changes the type of a body, the call is generic in it. `scope` stands before the names of index.d.ts. */
export function signatureOf({ argsName, resultName, variants }: CallTypes, scope = "", accept = "string"): Signature {
  const asked = variants.length > 0 ? "<Asked>" : "";
  return {
    generic: asked && `<Asked extends string = ${accept}>`,
    args: scope + argsName,
    options: `${scope}ClientOptions${asked}`,
    result: scope + resultName + asked,
  };
}

/** The parameters of a function that takes its options first, as those of `/operations` do. */
export function optionsThenArgs({ argsRequired }: CallTypes, { options, args }: Signature): string[] {
  return argsRequired ? [`options: ${options}`, `args: ${args}`] : [`options?: ${options}`, `args?: ${args}`];
}

/** The types of a paged operation's pages and, where it is known where they are, of its items. */
export function pageTypes({ resultName, paging }: TypedCall, scope = ""): { page: string; item: string | undefined } {
  const page = `core.SuccessBody<${scope}${resultName}>`;
  return { page, item: paging?.items && `core.ItemAt<${page}, ${literal(paging.items)}>` };
}

export function commentOn({ operation, replies }: Call): string {
  const { summary, description, method, path, deprecated } = operation;
  const described = replies.flatMap(({ status, description: text }) =>
    text?.trim() ? `- ${status}: ${text.trim().replace(/\s*\n\s*/g, " ")}` : [],
  );
  return docComment(
    summary,
    description !== summary && description,
    `\`${method} ${path}\``,
    described.join("\n"),
    deprecated && "@deprecated",
  );
}
