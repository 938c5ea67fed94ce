import { isRecord } from "../../runtime/data/record.js";
import { type HttpError, problemOf } from "../../runtime/http/http-error.js";
import { byStatus, forStatus } from "../../runtime/http/responses.js";
import { accepts } from "../emit/validators/judge.js";
import type { Api, Operation } from "../model/api.js";
import { essenceOf } from "../model/content.js";
import { smallestOf } from "../samples/sample.js";

const PROBLEM = "application/problem+json";

/** A refusal's problem with the further members that the document requires of it, such as `type`, if there are any. */
export function completedProblem(error: HttpError, { responses }: Operation, api: Api): object | undefined {
  const declared = forStatus(byStatus(responses), error.status)?.content ?? [];
  const content = declared.find(({ mediaType }) => essenceOf(mediaType) === PROBLEM);
  const schema = api.resolve(content?.schema ?? true, "response");
  const problem = problemOf(error);
  const least = accepts(schema, problem) ? undefined : smallestOf(schema);
  return isRecord(least) ? [{ ...least, ...problem }, least].find((body) => accepts(schema, body)) : undefined;
}
