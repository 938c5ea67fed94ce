import type { Described, OperationObject, Schema } from "../../load/document.js";
import { docComment } from "../code.js";

const LONGEST_VALUE = 120;

/** What an editor shows for a value with these schemas. A parameter passes its own words as `owner`. */
export function commentOn(schemas: readonly Schema[], owner: Described = {}): string {
  const nodes = schemas.filter((schema) => typeof schema === "object");
  const description = owner.description ?? nodes.findLast((node) => node.description)?.description;
  const format = nodes.find((node) => node.format)?.format;
  const tags = [
    (owner.deprecated || nodes.some((node) => node.deprecated)) && "@deprecated",
    format !== undefined && `@format ${format}`,
    valueTag("@default", nodes.findLast((node) => node.default !== undefined)?.default),
    valueTag("@example", nodes.findLast((node) => node.examples)?.examples?.[0]),
  ];
  return docComment(description ?? nodes.find((node) => node.title)?.title, tags.filter(Boolean).join("\n"));
}

function valueTag(tag: string, value: unknown): string | false {
  if (value === undefined) return false;
  const text = JSON.stringify(value, (_name, field) => (typeof field === "bigint" ? Number(field) : field));
  return text.length <= LONGEST_VALUE && `${tag} ${text}`;
}

export function operationComment({ method, path, summary, description, deprecated }: OperationObject<unknown>): string {
  return docComment(
    `\`${method} ${path}\``,
    summary,
    description !== summary && description,
    deprecated && "@deprecated",
  );
}
