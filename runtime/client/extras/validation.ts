// Puts generated validators to a caller's use: as Standard Schemas, and to check replies.
import { DecodeError } from "../../data/decode-error.js";
import { jsonView } from "../../data/json-view.js";
import { stepsOf } from "../../data/record.js";
import { type Validator, type Violation, violationsOf } from "../../data/validation/validate.js";
import { matchMediaType } from "../../http/media-type.js";
import { type ByStatus, forStatus } from "../../http/responses.js";
import { outgoing } from "../bodies/outgoing.js";
import type { StandardIssue, StandardSchema } from "../method-types.js";
import { fieldOf } from "../parameters.js";
import { type AnyResult, ApiError, declaredReplies } from "../result.js";

/** `convert` gives a valid value the types that JSON lacks, such as bytes for base64. */
export function standardSchema(validator?: Validator, convert?: (plain: unknown) => unknown): StandardSchema<unknown> {
  return {
    "~standard": {
      version: 1,
      vendor: "specwire",
      validate(value) {
        const violations = value === undefined ? [{ pointer: "", message: "is required" }] : faultsOf(validator, value);
        if (violations) return { issues: violations.map((violation) => issueOf(violation, value)) };
        try {
          return { value: convert ? convert(outgoing(value)) : value };
        } catch (error) {
          if (error instanceof DecodeError) return { issues: [issueOf(error, value)] };
          throw error;
        }
      },
    },
  };
}

/** A value is checked as it would travel: a `Date` as its text, and without its `undefined` properties. */
function faultsOf(validator: Validator | undefined, value: unknown): Violation[] | undefined {
  return validator && violationsOf(validator, jsonView(outgoing(value)));
}

function issueOf({ pointer, message }: Violation, root: unknown): StandardIssue {
  let value = root;
  const path = stepsOf(pointer).map((step) => {
    const key = Array.isArray(value) ? Number(step) : step;
    value = fieldOf(Object(value), step);
    return key;
  });
  return { message, path };
}

export interface ReplyChecks {
  readonly content?: readonly { mediaType: string; check?: Validator; stream?: true }[];
  readonly headers?: readonly { name: string; check?: Validator; required?: true }[];
}

/** Throws an `ApiError` where a reply breaks the document. A failure that it does not describe is left alone. */
export function checkResult(result: AnyResult, name: string, table: ByStatus<ReplyChecks> = {}): void {
  if (!result.ok && !declaredReplies.has(result.response)) return;
  const { content = [], headers = [] } = forStatus(table, result.status) ?? {};
  const refuse = (problem: string): never => {
    throw new ApiError(`The ${result.status} reply to ${name} breaks the document: ${problem}`, result);
  };
  const check = (subject: string, validator: Validator | undefined, value: unknown): void => {
    const violations = faultsOf(validator, value);
    if (violations) refuse(violations.map(({ pointer, message }) => `${subject}${pointer} ${message}`).join("; "));
  };

  for (const header of headers) {
    const value = fieldOf(result.headers, header.name);
    if (value !== undefined) check(`the header ${header.name}`, header.check, value);
    else if (header.required) refuse(`it lacks the header ${header.name}`);
  }

  const declared = matchMediaType(content, result.mediaType ?? "") ?? content[0];
  if (!declared) return;
  const { body } = result;
  if (body === undefined) refuse("it has no body");
  else if (!declared.stream) check("body", declared.check, body);
  else result.body = checkedItems(body as AsyncIterator<unknown>, (item) => check("item", declared.check, item));
}

/** No generator, whose `return` would wait for a read in progress, and do nothing before the first. */
function checkedItems(items: AsyncIterator<unknown>, check: (item: unknown) => void): AsyncIterator<unknown> {
  return {
    ...items,
    async next() {
      const next = await items.next();
      try {
        if (!next.done) check(next.value);
        return next;
      } catch (error) {
        await items.return?.();
        throw error;
      }
    },
  };
}
