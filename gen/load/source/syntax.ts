// What the YAML and the JSON parser both produce: plain data, and where each part of it stands in the text.
import { MOST_DEPTH } from "./limits.js";

/** An entry of a map or an item of a list, as offsets in the text. */
export interface Span {
  /** Of the key, where there is one. In YAML, white space and comments may come first. */
  start: number;
  valueStart: number;
  end: number;
}

export interface SyntaxProblem {
  code: string;
  message: string;
  remedy: string;
  offset: number;
  relatedOffset?: number;
}

export interface Parsed {
  data: unknown;
  /** For each map and list in the data, the span of each key or index. */
  spans: Map<object, Map<string, Span>>;
  warnings: SyntaxProblem[];
}

export class ParseError extends Error {
  readonly problem: SyntaxProblem;

  constructor(problem: SyntaxProblem) {
    super(problem.message);
    this.problem = problem;
  }
}

export function tooDeep(offset: number): ParseError {
  return new ParseError({
    code: "too-deep",
    message: `The file nests deeper than ${MOST_DEPTH} levels`,
    remedy: "Move the inner parts to named schemas, and refer to them with $ref.",
    offset,
  });
}

/** Notes where a key stands, and warns if its map has had that key before. */
export function recordKey(spans: Map<string, Span>, key: string, span: Span, warnings: SyntaxProblem[]): void {
  const earlier = spans.get(key);
  spans.set(key, span);
  if (!earlier) return;
  warnings.push({
    code: "duplicate-key",
    message: `The key ${JSON.stringify(key)} is repeated, and only its last value counts`,
    remedy: "Remove one of them, or merge their values.",
    offset: span.start,
    relatedOffset: earlier.start,
  });
}
