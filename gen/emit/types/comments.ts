import type { Described, OperationObject } from "../../load/reading/document.js";
import type { Annotations, Resolved } from "../../model/schema/resolved.js";
import { docComment } from "../code.js";

const LONGEST_VALUE = 120;

/** What an editor shows for a value of this schema. A parameter passes its own words as `owner`. */
export function commentOn(schema: Resolved, owner: Described = {}): string {
  const { annotations } = schema;
  // What a named schema says of itself stands at its own type.
  const inherited = schema.bases.map((base) => base.annotations);
  const own = <Value>(read: (from: Annotations) => Value): Value | undefined =>
    inherited.some((other) => read(other) === read(annotations)) ? undefined : read(annotations);
  const format = own(({ format }) => format);
  const tags = [
    (owner.deprecated || own(({ deprecated }) => deprecated)) && "@deprecated",
    format !== undefined && `@format ${format}`,
    ...(schema.reference ? [] : boundsOf(schema)).map(([keyword, value]) => valueTag(`@${keyword}`, value)),
    valueTag(
      "@default",
      own((from) => from.default),
    ),
    valueTag(
      "@example",
      own(({ examples }) => examples[0]),
    ),
  ];
  const description = owner.description ?? own(({ description }) => description) ?? own(({ title }) => title);
  return docComment(description, tags.filter(Boolean).join("\n"));
}

/** The limits that a type cannot show. Those of a nullable value may stand in its one other branch. */
function boundsOf(schema: Resolved): [keyword: string, value: unknown][] {
  const [only, ...others] = schema.variants.filter(({ types }) => types?.join() !== "null");
  const { string, number, array, object } = only && others.length === 0 ? only : schema;
  const { minimum, exclusiveMinimum, maximum, exclusiveMaximum } = number;
  const { minLength, maxLength } = string;
  const { minItems, maxItems, uniqueItems } = array;
  const { minProperties, maxProperties } = object;
  return [
    ...Object.entries({ minimum, exclusiveMinimum, maximum, exclusiveMaximum, minLength, maxLength }),
    ...number.multipleOf.map((factor): [string, number] => ["multipleOf", factor]),
    ...string.patterns.map((pattern): [string, string] => ["pattern", pattern]),
    ...Object.entries({ minItems, maxItems, uniqueItems: uniqueItems || undefined, minProperties, maxProperties }),
  ];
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
