// Which of an operation's responses the mock gives.
import { HttpError } from "../../runtime/http/http-error.js";
import type { MockPreferences } from "../../runtime/http/mocking.js";
import { byStatus, forStatus } from "../../runtime/http/responses.js";
import type { Example } from "../load/reading/document.js";
import type { Operation, Response } from "../model/api.js";

export interface Choice {
  status: number;
  response: Response;
}

export function chooseResponse(operation: Operation, { code, example }: MockPreferences): Choice {
  const choices = code === undefined ? byPreference(operation) : [withStatus(operation, code)];
  const choice = choices.find(
    ({ response }) => example === undefined || examplesOf(response).some(({ name }) => name === example),
  );
  if (choice) return choice;
  if (example === undefined) throw new HttpError(501, `${operation.name} declares no final response`);
  const names = new Set(choices.flatMap(({ response }) => examplesOf(response).flatMap(({ name }) => name ?? [])));
  const known = names.size > 0 ? `It has: ${[...names].join(", ")}` : "It has no named examples";
  throw new HttpError(404, `${operation.name} has no example "${example}"${code ? ` for ${code}` : ""}. ${known}`);
}

export function examplesOf({ content }: Response): Example[] {
  return content.flatMap(({ examples }) => examples);
}

/** Successes and redirects first. `default` stands for a success only where there is no other. */
export function byPreference({ responses }: Operation): Choice[] {
  const final = responses.filter(({ status }) => !status.startsWith("1"));
  const hasSuccess = final.some(({ status }) => /^(2|30[^4]|3XX)/.test(status));
  const statusOf = ({ status }: Response): number =>
    status === "default" ? (hasSuccess ? 500 : 200) : Number(status.replace("XX", "00"));
  return final
    .map((response) => ({ status: statusOf(response), response }))
    .sort((left, right) => left.status - right.status);
}

function withStatus({ name, responses }: Operation, status: number): Choice {
  const response = forStatus(byStatus(responses), status);
  if (response) return { status, response };
  throw new HttpError(
    404,
    `${name} declares no ${status} response. It has: ${responses.map((each) => each.status).join(", ")}`,
  );
}
