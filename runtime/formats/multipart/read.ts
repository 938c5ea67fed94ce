// Reads multipart bodies: RFC 7578, and https://spec.openapis.org/oas/v3.2.0#encoding-multipart-media-types
import { hasBranch } from "../../data/branches.js";
import { Budget } from "../../data/budget.js";
import { DecodeError, within } from "../../data/decode-error.js";
import { narrow } from "../../data/narrow.js";
import { itemShape, type Shape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { contextInside, decodePart, formatOf, type ReadPart } from "./decode.js";
import { fieldsOf, typedValue } from "./fields.js";
import { encodingAt, type PartFormats } from "./formats.js";
import { type Head, parseHead } from "./head.js";
import { malformed } from "./scanner.js";
import { type Chunks, collect, splitParts } from "./split.js";
import { isFile, type Target, targetOf } from "./target.js";

export interface MultipartContext extends DecodeContext, PartFormats {
  /** Keeps the content of a file. By default it stays in memory. */
  readonly storeFile?: (content: AsyncIterable<Uint8Array>) => Promise<Blob>;
  /** Sees each part before its content is read, and may refuse it. */
  readonly checkPart?: (head: Head, target: Target) => void;
}

/** What has been read of a body so far, nested bodies included. */
interface Totals {
  parts: number;
  /** Of all but the content of files. */
  bytes: number;
  readonly budget: Budget;
}

function startOf({ limits, budget = new Budget(limits) }: DecodeContext): Totals {
  return { parts: 0, bytes: 0, budget };
}

/** A list where the shape is one, with an item for each part. Otherwise an object, by the names of the parts. */
export async function readMultipart(
  chunks: Chunks,
  context: MultipartContext,
  totals = startOf(context),
): Promise<unknown> {
  const list = hasBranch(context.shape, "object") ? undefined : narrow(context.shape, []);
  const parts: ReadPart[] = [];
  if (list?.type === "array") {
    const targetFor = (_: Head, index: number): Target => targetAt(index, itemShape(list, index), context);
    for await (const part of readParts(chunks, context, totals, targetFor)) parts.push(part);
    return totals.budget.run(() => parts.map((part, index) => within(index, () => itemOf(part, context))));
  }
  const targetFor = ({ name }: Head): Target => {
    if (name === undefined) throw malformed("a part has no Content-Disposition with a name");
    return targetOf(name, context);
  };
  for await (const part of readParts(chunks, context, totals, targetFor)) if (!isBlankFileInput(part)) parts.push(part);
  return totals.budget.run(() => fieldsOf(parts, context));
}

/** Yields each part as an item of the shape, as soon as it is whole. `limits.body` bounds one item. */
export async function* readMultipartItems(chunks: Chunks, context: MultipartContext): AsyncGenerator<unknown> {
  const totals = startOf(context);
  // Whoever reads a stream places a failure under its index, so the target does not.
  const targetFor = (_: Head, index: number): Target => ({ ...targetAt(index, context.shape, context), field: "" });
  for await (const part of readParts(chunks, context, totals, targetFor)) {
    yield totals.budget.run(() => itemOf(part, context));
    totals.bytes = 0;
    totals.budget.restart();
  }
}

function targetAt(index: number, shape: Shape, context: DecodeContext): Target {
  return { field: `${index}`, keys: [], shape, encoding: encodingAt(context, index) };
}

function itemOf(part: ReadPart, context: MultipartContext): unknown {
  return typedValue(decodePart(part, context), part.target, context);
}

async function* readParts(
  chunks: Chunks,
  context: MultipartContext,
  totals: Totals,
  targetFor: (head: Head, index: number) => Target,
): AsyncGenerator<ReadPart> {
  const { limits, parameters, checkPart, storeFile = inMemory } = context;
  const hold = ({ length }: Uint8Array): void => {
    totals.bytes += length;
    totals.budget.allow(length);
    if (totals.bytes > limits.body)
      throw new DecodeError(`has more than ${limits.body} bytes outside its files`, { status: 413 });
  };
  let index = 0;
  for await (const { headers, content } of splitParts(chunks, parameters.boundary)) {
    if (++totals.parts > limits.parts) throw new DecodeError(`has more than ${limits.parts} parts`, { status: 413 });
    hold(headers);
    const head = parseHead(headers);
    const target = totals.budget.run(() => targetFor(head, index++));
    checkPart?.(head, target);
    if (isFile(head, target)) {
      const value = new File([await storeFile(content)], head.filename ?? "", { type: head.contentType ?? "" });
      yield { head, target, content: { value } };
    } else if (formatOf(head, target) === "multipart") {
      yield {
        head,
        target,
        content: { value: await readMultipart(content, contextInside(head, target, context), totals) },
      };
    } else {
      // A copy, since a view would keep alive the whole chunk that it came in.
      yield { head, target, content: new Uint8Array(await collect(content, hold)) };
    }
  }
}

async function inMemory(content: AsyncIterable<Uint8Array>): Promise<Blob> {
  return new Blob([await collect(content)]);
}

/** Where no file was chosen, a browser sends one with no name and no content, and Swagger UI sends empty text. */
function isBlankFileInput({ head, content }: ReadPart): boolean {
  if (!("value" in content)) return head.filename === "" && content.length === 0;
  return !head.filename && content.value instanceof File && content.value.size === 0;
}
