import type { ParameterDefinition } from "../../definition.js";
import { holdsHttpDate, parseHttpDate } from "../../http/date.js";
import type { Exchange } from "../call/exchange.js";

const SOME_DATE = new Date(0);

/**
 * Finds a header parameter's text. Documents declare `If-Modified-Since` and its like as `date-time`, although callers
 * send HTTP's own form of a date there, so that form is converted.
 */
export function headerLookup({ name, validate }: ParameterDefinition): (exchange: Exchange) => string | undefined {
  const isDateTime = holdsHttpDate(name) && validate?.(SOME_DATE.toISOString()) && !validate(SOME_DATE.toUTCString());
  if (!isDateTime) return (exchange) => exchange.header(name);
  // RFC 9110, sections 13.1.3 and 13.1.4: a condition that is no date is ignored.
  const isIgnorable = name.endsWith("-since");
  return (exchange) => {
    const text = exchange.header(name);
    return parseHttpDate(text)?.toISOString() ?? (isIgnorable && !validate?.(text) ? undefined : text);
  };
}
