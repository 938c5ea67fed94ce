// Finds a parameter's text in its part of the request, and reads it in its layout.

import { encodeUtf8 } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { branchesOf } from "../../data/shape.js";
import { TextMap } from "../../data/text-map.js";
import type { Formats, ParameterDefinition } from "../../definition.js";
import { readForm } from "../../formats/form/read.js";
import type { Format } from "../../formats/format.js";
import {
  asItIs,
  type Decode,
  formDecode,
  leniently,
  type Pairs,
  parseCookies,
  parsePairs,
  percentDecode,
} from "../../http/styles/pairs.js";
import { only, type Reading, readField, readValues } from "../../http/styles/read.js";
import type { Call } from "../call/call.js";
import { headerLookup } from "./header-lookup.js";

/** The typed but unchecked value, or `undefined` where the parameter is absent. */
export type Source = (call: Call) => unknown;

interface Context {
  readonly limits: Limits;
  readonly formats: Formats;
  /** The names of the path's variables, in order. */
  readonly variables: readonly string[];
  readonly claimed: ReadonlySet<string>;
}

const NO_NAMES: ReadonlySet<string> = new Set();

export function sourceOf(parameter: ParameterDefinition, context: Context): Source {
  const { name, style, layout, shape } = parameter;
  switch (parameter.in) {
    case "path": {
      const index = context.variables.indexOf(name);
      const read = fromOwnText(parameter, percentDecode, context);
      return ({ pathValues }) => (index === -1 ? undefined : read(pathValues[index] ?? ""));
    }
    case "header": {
      // Headers are never percent-encoded, and may have spaces around their commas.
      const read = fromOwnText(parameter, (text) => text.trim(), context);
      const lookUp = headerLookup(parameter);
      return ({ exchange }) => {
        const text = lookUp(exchange);
        return text === undefined ? undefined : read(text);
      };
    }
    case "query": {
      const read = fromPairs(parameter, formDecode, context);
      return (call) => (call.queryText === "" ? undefined : read(call.query));
    }
    case "cookie": {
      // Many cookies are set by code that encodes nothing.
      const read = fromPairs(
        parameter,
        style === "cookie" ? asItIs : (text) => leniently(percentDecode, text),
        context,
      );
      // The names of the cookies are then keys of the value, and are not decoded either.
      if (style === "cookie" && layout === "spread")
        return ({ exchange }) => read(parseCookies(exchange.header("cookie") ?? "", asItIs));
      if (layout === "spread" || layout === "brackets" || branchesOf(shape).some(({ type }) => type === "array"))
        return (call) => read(call.cookies);
      // A browser sends cookies of one name from several paths, the most specific first.
      return ({ cookies }) =>
        cookies.has(name) ? read(new TextMap<string[]>().set(name, cookies.get(name)?.slice(0, 1) ?? [])) : undefined;
    }
    case "querystring":
      return fromWholeQuery(parameter, context);
  }
}

function fromPairs(parameter: ParameterDefinition, decode: Decode, context: Context): (pairs: Pairs) => unknown {
  const reading: Reading = { decode, limits: context.limits, claimed: context.claimed };
  const readDocument = documentReader(parameter, context);
  if (!readDocument) return (pairs) => readField(pairs, parameter, reading);
  return (pairs) => {
    const values = pairs.get(parameter.name);
    return values && readDocument(decode(only(values)));
  };
}

/** For a path variable or a header, whose text is the parameter's alone. */
function fromOwnText(parameter: ParameterDefinition, decode: Decode, context: Context): (text: string) => unknown {
  const { style, layout, separator = "," } = parameter;
  const reading: Reading = { decode, limits: context.limits, claimed: NO_NAMES };
  const readDocument = documentReader(parameter, context);
  if (readDocument) return (text) => readDocument(decode(text));
  if (style === "matrix") return (text) => readField(parsePairs(after(";", text), ";", decode), parameter, reading);
  const read = (text: string): unknown => {
    const isSpread = layout === "spread" && text.includes("=");
    return isSpread
      ? (readField(parsePairs(text, separator, decode), parameter, reading) ?? {})
      : readValues([text], parameter, reading);
  };
  return style === "label" ? (text) => read(after(".", text)) : read;
}

function after(prefix: string, text: string): string {
  if (!text.startsWith(prefix)) throw new DecodeError(`must start with "${prefix}"`);
  return text.slice(1);
}

function fromWholeQuery(parameter: ParameterDefinition, context: Context): Source {
  const { format, required } = parameter;
  const formContext = { ...parameter, limits: context.limits };
  if (format === "form")
    return ({ queryText }) => (queryText !== "" || required ? readForm(queryText, formDecode, formContext) : undefined);
  const readDocument = documentReader(parameter, context) ?? String;
  return ({ queryText }) => (queryText === "" ? undefined : readDocument(percentDecode(queryText)));
}

/** For a parameter with `content`. */
function documentReader(
  parameter: ParameterDefinition,
  { formats, limits }: Context,
): ((text: string) => unknown) | undefined {
  const format = parameter.format && (formats[parameter.format] as Format | undefined);
  const context = { ...parameter, limits, parameters: { charset: "utf-8" } };
  return format && ((text) => format.decode?.(encodeUtf8(text), context));
}
