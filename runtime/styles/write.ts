// Writes values in the parameter styles: https://spec.openapis.org/oas/v3.2.0#style-values
import type { Style } from "../codecs/format.js";

/** Makes text safe for where it will stand. */
export type Escape = (text: string) => string;

export interface Styling {
  readonly style: Style;
  readonly explode?: boolean;
}

type Pair = [name: string, text: string];

const DELIMITERS: Partial<Record<Style, string>> = { spaceDelimited: " ", pipeDelimited: "|", tabDelimited: "\t" };
const SEPARATORS: Partial<Record<Style, string>> = { simple: ",", label: ".", matrix: ";", cookie: "; " };

/** The text of one parameter, or `undefined` where there is nothing to send: no value, or an empty list or object. */
export function writeParameter(name: string, value: unknown, styling: Styling, encode: Escape): string | undefined {
  const { style, explode } = styling;
  const separator = SEPARATORS[style] ?? "&";
  const spreads = explode && isComposite(value);
  // Percent-encoding leaves dots alone, and here they part the items.
  const encodeItem: Escape = style === "label" && spreads ? (text) => encode(text).replaceAll(".", "%2E") : encode;
  const nameless = (style === "simple" || style === "label") && (!spreads || Array.isArray(value));
  const texts = pairsOf(name, value, styling, encodeItem).map(([key, text]) =>
    nameless ? text : style === "matrix" && !text ? key : `${key}=${text}`,
  );
  if (texts.length === 0) return undefined;
  return (style === "label" || style === "matrix" ? separator : "") + texts.join(separator);
}

/** The names and texts that a style makes of a value, before they are joined. */
export function pairsOf(name: string, value: unknown, styling: Styling, encode: Escape): Pair[] {
  if (value === undefined || value === null) return [];
  if (!isComposite(value)) return [[encode(name), encode(textOf(value))]];
  const isList = Array.isArray(value);
  // A null keeps its place in a list, as empty text.
  const members = isList
    ? value.map((item, index): [string, unknown] => [isComposite(item) ? `${index}` : "", item ?? ""])
    : Object.entries(value).filter(([, field]) => field !== undefined && field !== null);

  if (styling.style === "deepObject") {
    return members.flatMap(([key, member]) => pairsOf(`${name}[${key}]`, member, styling, encode));
  }
  if (styling.explode) {
    return members.flatMap(([key, member]) =>
      (isList ? [member] : [member].flat()).map((item): Pair => [encode(isList ? name : key), encode(textOf(item))]),
    );
  }
  const texts = members.flatMap((member) => (isList ? [member[1]] : member)).map(textOf);
  return texts.length > 0 ? [[encode(name), joinItems(name, texts, styling.style, encode)]] : [];
}

function joinItems(name: string, texts: string[], style: Style, encode: Escape): string {
  const delimiter = DELIMITERS[style];
  if (!delimiter) return texts.map(encode).join();
  // These delimiters are themselves percent-encoded, so one inside an item would split it.
  if (texts.some((text) => text.includes(delimiter))) throw new TypeError(`An item of ${name} holds "${delimiter}"`);
  return encode(texts.join(delimiter));
}

export function isComposite(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

/** What is nested deeper than its style can say travels as JSON. */
function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return isComposite(value) ? JSON.stringify(value) : String(value ?? "");
}
