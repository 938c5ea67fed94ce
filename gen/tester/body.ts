// Decodes the body of a reply, and judges its values. Unlike a client, it drops and forgives nothing.
import { withRequiredLists } from "../../runtime/client/bodies/read.js";
import { branchOf } from "../../runtime/data/branch.js";
import { Budget } from "../../runtime/data/budget.js";
import { withMemory } from "../../runtime/data/memory.js";
import { isRecord, pointerTo } from "../../runtime/data/record.js";
import { itemShape, propertyShape, type Shape } from "../../runtime/data/shape.js";
import { readMultipart, readMultipartItems } from "../../runtime/formats/multipart/read.js";
import { encodingsOf } from "../../runtime/http/content-context.js";
import { formatOfType } from "../../runtime/http/format-names.js";
import { parseElement } from "../../runtime/http/media-type.js";
import { shapeOf } from "../emit/shapes/index.js";
import { faultsOf } from "../emit/validators/judge.js";
import type { Api, Content } from "../model/api.js";
import type { Resolved } from "../model/schema/resolved.js";
import { contextOf, FORMATS, SEQUENCE_FORMATS } from "../samples/formats.js";
import { withinTime } from "../support/time-limit.js";
import type { Received } from "./send.js";

const MOST_ITEMS = 100;
const MOST_FAULTS = 5;
const MOST_MILLISECONDS = 5000;
/** Ends the chunks of a stream that was left, so that half an item is not taken for a malformed one. */
const CUT = Symbol("cut");

/** The one value of a body, or the first items of a stream. None where no format can read it, as for HTML. */
export async function valuesIn({ response, bytes, isCut }: Received, content: Content, api: Api): Promise<unknown[]> {
  const type = response.headers.get("content-type") ?? "";
  const name = content.format ?? formatOfType(type);
  const { parameters } = parseElement(type);
  const context = { ...contextOf(api, content, "response"), ...encodingsOf(content), parameters, formats: FORMATS };
  if (content.kind === "value") {
    if (name === "multipart") return [withRequiredLists(await readMultipart([bytes], context), context.shape)];
    const format = name && FORMATS[name];
    return format ? [new Budget(context.limits).allow(bytes.length).run(() => format.decode(bytes, context))] : [];
  }

  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield bytes;
    if (isCut) throw CUT;
  }
  const sequence = name && SEQUENCE_FORMATS[name];
  const items: unknown[] = [];
  try {
    for await (const item of sequence?.decodeItems(chunks(), context) ?? readMultipartItems(chunks(), context))
      if (items.push(item) === MOST_ITEMS) break;
  } catch (error) {
    if (error !== CUT) throw error;
  }
  return items;
}

/** Sentences such as "body /total must be integer". */
export function faultsOfValue(value: unknown, schema: Resolved, subject: string): string[] {
  const violations = withinTime(MOST_MILLISECONDS, () => [
    // A validator passes over the properties that do not travel in a reply.
    ...withMemory(() => [...hiddenIn(value, shapeOf(schema), "")]).map((pointer) => ({
      pointer,
      message: "is writeOnly, and must not be sent",
    })),
    ...(faultsOf(schema, value) ?? []),
  ]) ?? [{ pointer: "", message: `took over ${MOST_MILLISECONDS / 1000} s to check against a pattern` }];
  const faults = violations.map(({ pointer, message }) => [subject, pointer, message].filter(Boolean).join(" "));
  const distinct = new Map(faults.toReversed().map((fault) => [kindOf(fault), fault]));
  return [...distinct.values()].reverse().slice(0, MOST_FAULTS);
}

/** The same for one fault in each item of a list. */
export function kindOf(fault: string): string {
  return fault.replace(/\/\d+\b/g, "/0");
}

function* hiddenIn(value: unknown, declared: Shape, pointer: string): Generator<string> {
  if (typeof value !== "object" || value === null) return;
  const shape = branchOf(declared, value);
  if (shape.type === "array" && Array.isArray(value))
    for (const [index, item] of value.entries())
      yield* hiddenIn(item, itemShape(shape, index), pointer + pointerTo(index));
  if (shape.type !== "object" || !isRecord(value)) return;
  for (const [name, field] of Object.entries(value)) {
    const inner = propertyShape(shape, name);
    if (inner) yield* hiddenIn(field, inner, pointer + pointerTo(name));
    else if (shape.hidden?.includes(name)) yield pointer + pointerTo(name);
  }
}
