import { hasBranch } from "../../data/branches.js";
import { Budget } from "../../data/budget.js";
import { DecodeError } from "../../data/decode-error.js";
import { jsonView } from "../../data/json-view.js";
import type { Limits } from "../../data/limits.js";
import { type Fields, pointerTo, setField } from "../../data/record.js";
import { revive } from "../../data/revive.js";
import { branchesOf, type Shape } from "../../data/shape.js";
import { conform } from "../../data/validation/conform.js";
import { type Violation, validityBy, violationsOf } from "../../data/validation/validate.js";
import type { OperationDefinition, ParameterDefinition } from "../../definition.js";
import type { FieldError } from "../../http/http-error.js";
import { unwrittenValue } from "../../http/styles/blanks.js";
import type { Call } from "../call/call.js";
import type { Settings } from "../call/settings.js";
import { variablesOf } from "../routing/segment.js";
import { type Source, sourceOf } from "./parameter-sources.js";
import { placeIn, refusal } from "./refusal.js";

/** Stores one parameter in the request, or says what is wrong with it. */
type Reader = (call: Call) => readonly Violation[] | undefined;

/** Bytes that hosts allow for the path, headers and cookies together. */
const USUAL_HEADER_LIMIT = 16_384;

const WITH_DEFAULTS = { bodyDefaults: true };

const MISSING: readonly Violation[] = [{ pointer: "", message: "is required" }];

export function parameterReader(
  operation: OperationDefinition,
  limits: Limits,
  settings: Settings,
): (call: Call) => void {
  const { parameters = [] } = operation;
  const context = {
    limits,
    formats: settings.formats,
    variables: variablesOf(operation.path),
    claimed: claimedNames(operation, settings),
  };
  const readers = parameters.map((parameter) => ({
    read: readerOf(parameter, (shape) => sourceOf({ ...parameter, shape }, context)),
    location: locationOf(parameter),
    pointer: pointerTo(parameter.name),
  }));
  const readAll = (call: Call): void => {
    let errors: FieldError[] | undefined;
    for (const { read, location, pointer } of readers) {
      const violations = read(call);
      if (violations) errors = [...(errors ?? []), ...placeIn(location, pointer, violations)];
    }
    if (errors) throw refusal(errors);
  };
  // A scalar costs no more than its text.
  if (!parameters.some(({ shape, format }) => format || hasBranch(shape, "array", "object"))) return readAll;
  return (call) => new Budget(limits).allow(call.queryText.length + USUAL_HEADER_LIMIT).run(() => readAll(call));
}

/** The names that an object spread over the query or the cookies must leave alone. Credentials are among them. */
function claimedNames(
  { parameters = [], fixedQuery = [] }: OperationDefinition,
  { schemes, acceptParameter }: Settings,
): Set<string> {
  const inPairs = parameters.filter((parameter) => parameter.in === "query" || parameter.in === "cookie");
  const spread = inPairs.filter(({ layout }) => layout === "spread").flatMap(({ shape }) => branchesOf(shape));
  return new Set([
    ...inPairs.map(({ name }) => name),
    ...spread.flatMap((branch) => (branch.type === "object" ? Object.keys(branch.properties) : [])),
    ...fixedQuery.map(([name]) => name),
    ...Object.values(schemes).flatMap((scheme) =>
      scheme.type === "apiKey" && scheme.in !== "header" ? scheme.name : [],
    ),
    ...(acceptParameter === undefined ? [] : [acceptParameter]),
  ]);
}

function readerOf(parameter: ParameterDefinition, sourceFor: (shape: Shape) => Source): Reader {
  const { name, shape, format, required } = parameter;
  let read = attempt(parameter, sourceFor(shape));
  // `7` may break the number branch of a union and still be a fine string. Older generated shapes cannot tell.
  const text =
    shape.type === "union" && !format && shape.of.find((branch) => branch.type === "string" && !branch.values);
  if (text) read = orElse(read, attempt(parameter, sourceFor(text)));
  if (parameter.allowEmptyValue) {
    const readAsAbsent = attempt(parameter, () => undefined);
    read = orElse(read, readAsAbsent, ({ query }) => query.get(name)?.join() === "");
  }
  if (required && !format && parameter.in !== "path" && unwrittenValue(parameter) !== undefined) {
    const readUnwritten = attempt(parameter, () => unwrittenValue(parameter));
    read = orElse(read, readUnwritten, (_, violations) => violations === MISSING);
  }
  return read;
}

/** Where `first` fails and `applies` holds, tries `second`. If that fails too, the first failure stands. */
function orElse(
  first: Reader,
  second: Reader,
  applies?: (call: Call, violations: readonly Violation[]) => boolean,
): Reader {
  return (call) => {
    const violations = first(call);
    return violations && (applies?.(call, violations) ?? true) && !second(call) ? undefined : violations;
  };
}

function attempt(parameter: ParameterDefinition, source: Source): Reader {
  const { name, shape, validate, required, revive: alwaysRevive, default: fallback } = parameter;
  return (call) => {
    try {
      const read = source(call);
      if (read === undefined && required) return MISSING;
      if (read === undefined && fallback === undefined) return undefined;
      // A handler may change its default, so each request has a copy.
      const given = read !== undefined ? read : typeof fallback === "object" ? structuredClone(fallback) : fallback;
      const needsReviving = alwaysRevive || typeof given === "object" || typeof given === "bigint";
      const value = needsReviving ? revive(given, shape, validityBy(validate)) : given;
      const violations =
        read !== undefined && validate ? violationsOf(validate, needsReviving ? jsonView(value) : value) : undefined;
      if (violations) return violations;
      if (typeof value === "object") conform(value, shape, WITH_DEFAULTS);
      setField(holderOf(call, parameter), name, value);
      return undefined;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      if (error.status !== 413) return [error];
      throw refusal(placeIn(locationOf(parameter), pointerTo(name), [error]), 413);
    }
  };
}

function locationOf({ in: location }: ParameterDefinition): FieldError["in"] {
  return location === "querystring" ? "query" : location;
}

function holderOf({ request }: Call, { in: location }: ParameterDefinition): Fields {
  if (location === "path") return request.path;
  if (location === "header") return request.headers;
  return location === "cookie" ? request.cookies : request.query;
}
