// The warnings of `specwire check` that need the validators. They change nothing in what is generated.

import type { Parameter } from "../load/reading/document.js";
import type { Api, Content, Direction } from "../model/api.js";
import type { Warn } from "../support/diagnostic.js";
import { warnOfExamples, warnOfSchemaExamples } from "./examples.js";
import { warnOfOverlaps } from "./overlaps.js";

export async function check(api: Api, warn: Warn): Promise<void> {
  const operations = [...api.operations, ...api.webhooks];
  const parts: Record<Direction, (Parameter | Content)[]> = {
    request: operations.flatMap(({ parameters, requestBody }) => [...parameters, ...(requestBody?.content ?? [])]),
    response: operations.flatMap(({ responses }) =>
      responses.flatMap(({ headers, content }) => [...headers, ...content]),
    ),
  };
  for (const direction of ["request", "response"] as const) {
    for (const part of parts[direction]) await warnOfExamples(part, api, direction, warn);
    const named =
      direction === "response" ? [...api.typeNames.keys()].map((name) => api.resolveNamed(name, direction)) : [];
    warnOfOverlaps([...parts[direction].map(({ schema }) => api.resolve(schema, direction)), ...named], warn);
  }
  warnOfSchemaExamples([...parts.request, ...parts.response], api, warn);
}
