// The string formats that are asserted. Tests hold them to ajv-formats, whose only public entry point would bring all of
// Ajv into every server and client, and whose expressions for URIs take quadratic time.
import { isBase64 } from "../base64.js";
import { isDate, isDateTime, isDuration, isTime } from "../times.js";
import {
  asAscii,
  isEmail,
  isHostname,
  isIpv4,
  isIpv6,
  isUri,
  isUriTemplate,
  NOT_IN_IRI,
  NOT_IN_URI,
} from "./addresses.js";

type Test = (text: string) => boolean;

/** A program's own tests by the name of their format. They come before the built-in ones. */
export type OwnFormats = ReadonlyMap<string, Test>;

const LONGEST_EXPRESSION = 65_536;
const UUID = /^(?:urn:uuid:)?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

function isJsonPointer(text: string): boolean {
  return (text === "" || text.startsWith("/")) && !/~(?![01])/.test(text);
}

function isRelativeJsonPointer(text: string): boolean {
  const [steps] = /^(?:0|[1-9]\d*)/.exec(text) ?? [];
  return steps !== undefined && (text === `${steps}#` || isJsonPointer(text.slice(steps.length)));
}

function isRegex(text: string): boolean {
  try {
    // JavaScript would take the `\Z` of other dialects for a letter.
    return text.length <= LONGEST_EXPRESSION && !/[^\\]\\Z/.test(text) && new RegExp(text).source !== "";
  } catch {
    return false;
  }
}

export const formats = {
  date: isDate,
  time: (text) => isTime(text, true),
  "date-time": (text) => isDateTime(text, true),
  "iso-time": (text) => isTime(text, false),
  "iso-date-time": (text) => isDateTime(text, false),
  duration: isDuration,
  email: isEmail,
  "idn-email": (text) => isEmail(asAscii(text)),
  hostname: isHostname,
  "idn-hostname": (text) => isHostname(asAscii(text)),
  ipv4: isIpv4,
  ipv6: isIpv6,
  uuid: (text) => UUID.test(text),
  regex: isRegex,
  byte: isBase64,
  uri: (text) => isUri(text, NOT_IN_URI, true),
  "uri-reference": (text) => isUri(text, NOT_IN_URI, false),
  url: (text) => isUri(text, NOT_IN_IRI, true),
  iri: (text) => isUri(text, NOT_IN_IRI, true),
  "iri-reference": (text) => isUri(text, NOT_IN_IRI, false),
  "uri-template": isUriTemplate,
  "json-pointer": isJsonPointer,
  "relative-json-pointer": isRelativeJsonPointer,
} satisfies Record<string, Test>;

let builtIn: OwnFormats | undefined;
let own: OwnFormats | undefined;

/** Text has any format that nobody has a test for. */
export function hasFormat(text: string, format: string): boolean {
  builtIn ??= new Map(Object.entries(formats));
  const test = own?.get(format) ?? builtIn.get(format);
  return !test || Boolean(test(text));
}

/** Validators are shared by every API of a process, so an API's own formats are in force only while it checks. */
export function withFormats<Result>(given: OwnFormats, work: () => Result): Result {
  const outer = own;
  own = given;
  try {
    return work();
  } finally {
    own = outer;
  }
}
