// The plain, valid request from which all others are varied. It must name things that exist, so there are a few to try.
import { jsonView } from "../../runtime/data/json-view.js";
import { accepts } from "../emit/validators/judge.js";
import type { Operation } from "../model/api.js";
import type { Case } from "./cases.js";
import type { Ids } from "./ids.js";
import type { Input } from "./inputs.js";
import { type Links, linkedValue } from "./links.js";

const ATTEMPTS = 5;

export interface Knowledge {
  ids: Ids;
  links: Links;
  /** The user's values, by the names of parameters. */
  given: ReadonlyMap<string, string>;
}

export function* usualCases(operation: Operation, inputs: readonly Input[], knowledge: Knowledge): Generator<Case> {
  const linked = knowledge.links.to(operation);
  const position = ({ name }: Input): number => operation.path.indexOf(`{${name}}`);
  const parameters = inputs.filter(({ parameter }) => parameter).sort((one, other) => position(one) - position(other));
  const bodies = inputs.filter(({ content }) => content);
  const attempts = [
    ...linked.slice(0, ATTEMPTS).map((link) => ({ link, index: 0 })),
    ...Array.from({ length: ATTEMPTS }, (_, index) => ({ link: undefined, index })),
  ];
  for (const { link, index } of attempts) {
    let usual: Case = { title: "a plain request", expects: "answer", args: {} };
    for (const input of parameters) {
      const { parameter, required, examples, smallest } = input;
      if (!parameter) continue;
      const [chosen] = fitting([knowledge.given.get(parameter.name), linkedValue(link, parameter)], input);
      const known = fitting(knowledge.ids.candidates(operation, parameter, usual.args), input);
      // The last attempt is left to the document's own values.
      const values = [...known.slice(0, ATTEMPTS - 1), ...examples.map(({ value }) => value), smallest];
      usual = input.put(usual, chosen ?? (required ? values[Math.min(index, values.length - 1)] : undefined));
    }
    yield withBody(usual, bodies, link?.body, index);
  }
}

/** An example, else the least body, else a full one. Later attempts move on to other media types. */
function withBody(usual: Case, bodies: readonly Input[], linked: unknown, index: number): Case {
  const choices = bodies.flatMap((body) => [
    ...fitting([linked], body).map((value) => () => body.putExactly(usual, value)),
    ...body.examples.slice(0, 1).map(
      ({ value }) =>
        () =>
          body.putExactly(usual, value),
    ),
    ...[body.smallest, body.sample].map((value) => () => body.put(usual, value)),
  ]);
  return choices[index % choices.length]?.() ?? usual;
}

/** Those that are valid, as they are or as another scalar: an id may be a number in a reply and a string in a path. */
function fitting(values: readonly unknown[], { schema }: Input): unknown[] {
  return values.flatMap((value) => {
    if (value === undefined || value === null || !schema) return [];
    const readings = typeof value === "object" ? [value] : [value, String(value), scalarIn(String(value)), [value]];
    return readings.filter((reading) => reading !== undefined && accepts(schema, jsonView(reading))).slice(0, 1);
  });
}

function scalarIn(text: string): unknown {
  if (/^-?\d{16,}$/.test(text)) return BigInt(text);
  return /^(-?(0|[1-9]\d*)(\.\d+)?|true|false)$/.test(text) ? JSON.parse(text) : undefined;
}
