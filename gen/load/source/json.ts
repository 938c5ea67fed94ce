import { printParseErrorCode, visit } from "jsonc-parser";
import { type Fields, setField } from "../../../runtime/data/record.js";
import { MOST_DEPTH } from "./limits.js";
import { type Parsed, ParseError, recordKey, type Span, tooDeep } from "./syntax.js";

interface Open {
  container: Fields | unknown[];
  spans: Map<string, Span>;
  key: string;
  keyStart: number;
}

/** Reads JSON, allowing the comments and trailing commas that editors do. */
export function parseJson(text: string): Parsed {
  const parsed: Parsed = { data: undefined, spans: new Map(), warnings: [] };
  const stack: Open[] = [];

  const add = (value: unknown, valueStart: number, length: number): void => {
    const parent = stack.at(-1);
    const end = valueStart + length;
    if (!parent) parsed.data = value;
    else if (Array.isArray(parent.container))
      parent.spans.set(String(parent.container.push(value) - 1), { start: valueStart, valueStart, end });
    else {
      setField(parent.container, parent.key, value);
      recordKey(parent.spans, parent.key, { start: parent.keyStart, valueStart, end }, parsed.warnings);
    }
  };
  const open = (container: Open["container"], offset: number): void => {
    if (stack.length === MOST_DEPTH) throw tooDeep(offset);
    add(container, offset, 1);
    const spans = new Map<string, Span>();
    parsed.spans.set(container, spans);
    stack.push({ container, spans, key: "", keyStart: offset });
  };

  visit(
    text,
    {
      onObjectBegin: (offset) => open({}, offset),
      onArrayBegin: (offset) => open([], offset),
      onObjectEnd: () => stack.pop(),
      onArrayEnd: () => stack.pop(),
      onObjectProperty: (key, keyStart) => Object.assign(stack.at(-1) ?? {}, { key, keyStart }),
      onLiteralValue: add,
      onError(code, offset) {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        throw new ParseError({
          code: "syntax",
          message: `This is not valid JSON: ${cause.toLowerCase()}`,
          remedy: "Look for a missing comma, quote or bracket at or just before this place.",
          offset,
        });
      },
    },
    { allowTrailingComma: true },
  );
  return parsed;
}
