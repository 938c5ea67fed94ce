// https://spec.openapis.org/oas/v3.2.0#style-values
import type { Style } from "../../../runtime/http/content-context.js";
import type { ParameterLocation } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

/** The first of each is the default. */
const STYLES: Record<ParameterLocation, [Style, ...Style[]]> = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "tabDelimited", "deepObject"],
  querystring: ["form"],
  header: ["simple"],
  cookie: ["form", "cookie"],
};

const COLLECTION_FORMATS = new Map<string, Style>([
  ["ssv", "spaceDelimited"],
  ["tsv", "tabDelimited"],
  ["pipes", "pipeDelimited"],
]);

export function isLocation(text: string): text is ParameterLocation {
  return Object.hasOwn(STYLES, text);
}

export function defaultStyle(location: ParameterLocation): Style {
  return STYLES[location][0];
}

export function readStyle(at: Node | undefined, location: ParameterLocation, reader: Reader): Style | undefined {
  const written = reader.text(at);
  if (!at || written === undefined) return undefined;
  const style = STYLES[location].find((known) => known.toLowerCase() === written.toLowerCase());
  if (style) return style === written ? style : reader.converted(at, style);
  const message = `${quote(written)} is not a style for a ${location} value, so "${defaultStyle(location)}" is used`;
  reader.problems.warn(at, "invalid-style", message, `Use one of: ${STYLES[location].join(", ")}.`);
  return undefined;
}

/** Swagger 2.0's way to say how a list is written. */
export function readCollectionFormat(
  at: Node | undefined,
  location: ParameterLocation,
  reader: Reader,
): { style: Style; explode: boolean } {
  const format = reader.text(at) ?? "csv";
  if (at && !COLLECTION_FORMATS.has(format) && format !== "csv" && format !== "multi")
    reader.mistyped(at, "one of csv, ssv, tsv, pipes, multi");
  return {
    style: COLLECTION_FORMATS.get(format) ?? defaultStyle(location),
    explode: format === "multi" && location === "query",
  };
}
