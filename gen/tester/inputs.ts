// The parts of a request that values are made for: each parameter, and the body in each of its media types.
import { accepts } from "../emit/validators/judge.js";
import type { Parameter } from "../load/reading/document.js";
import type { Api, Content, Operation } from "../model/api.js";
import type { Resolved } from "../model/schema/resolved.js";
import { faultOfBody, nameOf, readExample } from "../samples/examples.js";
import { sampleBytes } from "../samples/replies.js";
import { sampleOf, smallestOf } from "../samples/sample.js";
import { placeOf, withParameter } from "./arguments.js";
import type { Case } from "./cases.js";
import type { Ids } from "./ids.js";
import { WRITTEN_HEADER } from "./send.js";

export interface Input {
  /** As in "query limit" or "body (application/json)". */
  label: string;
  name: string;
  /** The steps from the arguments to its value. */
  place: string[];
  required: boolean;
  parameter?: Parameter;
  content?: Content;
  /** Of the value, or of one item of a stream. A binary body has none. */
  schema: Resolved | undefined;
  /** The document's valid examples. */
  examples: { title: string; value: unknown }[];
  smallest: unknown;
  /** A value with its optional parts. */
  sample: unknown;
  /** Puts a made value into a case. Its ids are replaced by ones that exist, but not the one at `keep`. */
  put(into: Case, value: unknown, keep?: string): Case;
  putExactly(into: Case, value: unknown): Case;
}

/** With a made value, these ask for another status or another method. They are sent only where they are required. */
const CHANGES_MEANING = /^(range|if-.*|prefer|_method|x-(http-)?method(-override)?)$/;

export function isMade({ in: place, name, required }: Parameter): boolean {
  // The client gives each request a key of its own. With a made one, a server would repeat its first answer.
  if (place === "header" && (WRITTEN_HEADER.test(name) || name === "idempotency-key")) return false;
  return required || !((place === "header" || name === "_method") && CHANGES_MEANING.test(name));
}

export function parameterInput(parameter: Parameter, api: Api): Input {
  const { name, required } = parameter;
  const schema = api.resolve(parameter.schema, "request");
  const examples = [...parameter.examples, ...schema.annotations.examples.map((value) => ({ value }))]
    .filter(({ value }) => value !== undefined && accepts(schema, value))
    .map((example) => ({ title: nameOf(example), value: example.value }));
  const put = (into: Case, value: unknown): Case => ({ ...into, args: withParameter(into.args, parameter, value) });
  const sample = sampleOf(schema, name);
  const about = { label: `${parameter.in} ${name}`, name, place: placeOf(parameter), required, parameter };
  // The smallest list or object is empty, which most styles write as no value at all.
  return { ...about, schema, examples, smallest: sample, sample, put, putExactly: put };
}

export async function bodyInput(content: Content, operation: Operation, api: Api, ids: Ids): Promise<Input> {
  const schema = api.resolve(content.schema, "request");
  const examples: Input["examples"] = [];
  for (const example of content.examples) {
    const reading = await readExample(example, content, api, "request");
    if (reading.fault === undefined && !faultOfBody(reading.value, content, schema))
      examples.push({ title: nameOf(example), value: reading.value });
  }
  const putExactly = (into: Case, body: unknown): Case => ({ ...into, content, args: { ...into.args, body } });
  const required = operation.requestBody?.required ?? false;
  const common = { label: `body (${content.mediaType})`, name: "", place: ["body"], required, content, examples };
  if (content.kind === "binary") {
    const sample = sampleBytes(content);
    return { ...common, schema: undefined, smallest: sample, sample, put: putExactly, putExactly };
  }

  const put = (into: Case, made: unknown, keep?: string): Case => {
    if (made === undefined) return putExactly(into, undefined);
    const withIds = ids.within(made, keep);
    const value = withIds === made || accepts(schema, withIds) === accepts(schema, made) ? withIds : made;
    return putExactly(into, content.kind === "stream" ? [value] : value);
  };
  const place = content.kind === "stream" ? ["body", "0"] : ["body"];
  return { ...common, place, schema, smallest: smallestOf(schema), sample: sampleOf(schema), put, putExactly };
}
