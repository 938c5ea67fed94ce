// The string formats that are asserted. ajv-formats checks those whose values are short. Its expressions for the others
// take quadratic time or overflow the stack on long text, such as a `data:` URI, so these are checked in linear time here.
import { type FormatName, fullFormats } from "ajv-formats/dist/formats.js";

type Test = (text: string) => boolean;

const LONGEST_ADDRESS = 320;
const LONGEST_TIME = 128;
const LONGEST_EXPRESSION = 65_536;

function stock(name: FormatName, longest: number): Test {
  const format = fullFormats[name];
  const test = typeof format === "object" && "validate" in format ? format.validate : format;
  if (test instanceof RegExp) return (text) => text.length <= longest && test.test(text);
  return (text) => text.length <= longest && (test as Test)(text);
}

const email = stock("email", LONGEST_ADDRESS);
const wholeDuration = stock("duration", LONGEST_TIME);
const hostname = stock("hostname", LONGEST_ADDRESS);
const ipv6 = stock("ipv6", LONGEST_ADDRESS);

const URI_PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^#]*)(?:#(.*))?$/s;
const SCHEME = /^[a-z][a-z\d+.-]*$/i;
const AUTHORITY = /^(?:[^@[\]]*@)?(?:\[([^\]]*)\]|[^@:[\]]*)(?::\d*)?$/;
const FUTURE_ADDRESS = /^v[\da-f]+\.[^%]+$/i;
const NOT_IN_URI = /[^\w.~!$&'()*+,;=:@/?#[\]%-]|%(?![\da-f]{2})/i;
const NOT_IN_IRI = /[^\w.~!$&'()*+,;=:@/?#[\]%\u00a0-\uffff-]|%(?![\da-f]{2})/i;

/** RFC 3986. */
function isUri(text: string, forbidden: RegExp, needsScheme: boolean): boolean {
  if (forbidden.test(text)) return false;
  const [, scheme, authority = "", pathAndQuery = "", fragment = ""] = URI_PARTS.exec(text) ?? [];
  if (scheme === undefined ? needsScheme : !SCHEME.test(scheme)) return false;
  const [wellFormed, address] = AUTHORITY.exec(authority) ?? [];
  if (wellFormed === undefined || /[[\]#]/.test(pathAndQuery + fragment)) return false;
  return address === undefined || ipv6(address) || FUTURE_ADDRESS.test(address);
}

const NOT_IN_TEMPLATE = /[^!-~\u00a0-\uffff]|["<>\\^`|]|%(?![\da-f]{2})/i;
const VARIABLE = /^(?!\.|.*\.\.)[\w%.]*\w(?::[1-9]\d{0,3}|\*)?$/;

/** RFC 6570. */
function isUriTemplate(text: string): boolean {
  if (text.length > LONGEST_EXPRESSION) return false;
  const literals = text.replace(/\{[+#./;?&=,!@]?([^{}]*)\}/g, (expression, variables: string) =>
    variables.split(",").every((variable) => VARIABLE.test(variable)) ? "" : expression,
  );
  return !NOT_IN_TEMPLATE.test(text) && !/[{}]/.test(literals);
}

function isJsonPointer(text: string): boolean {
  return (text === "" || text.startsWith("/")) && !/~(?![01])/.test(text);
}

/** The international variant of an address takes other alphabets wherever the plain one takes a letter. */
function international(test: Test): Test {
  return (text) => text.length <= LONGEST_ADDRESS && test(text.replace(/[\u00a0-\uffff]+/g, "x"));
}

export const formats = {
  date: stock("date", LONGEST_TIME),
  time: stock("time", LONGEST_TIME),
  "date-time": stock("date-time", LONGEST_TIME),
  "iso-time": stock("iso-time", LONGEST_TIME),
  "iso-date-time": stock("iso-date-time", LONGEST_TIME),
  // ISO 8601 allows a fraction in the last unit, and Java, .NET and Python write one. RFC 3339 leaves it out.
  duration: (text) => text.length <= LONGEST_TIME && wholeDuration(text.replace(/\.\d+(?=[A-Z]$)/, "")),
  email,
  "idn-email": international(email),
  hostname,
  "idn-hostname": international(hostname),
  ipv4: stock("ipv4", LONGEST_ADDRESS),
  ipv6,
  uuid: stock("uuid", LONGEST_ADDRESS),
  regex: stock("regex", LONGEST_EXPRESSION),
  uri: (text) => isUri(text, NOT_IN_URI, true),
  "uri-reference": (text) => isUri(text, NOT_IN_URI, false),
  url: (text) => isUri(text, NOT_IN_IRI, true),
  iri: (text) => isUri(text, NOT_IN_IRI, true),
  "iri-reference": (text) => isUri(text, NOT_IN_IRI, false),
  "uri-template": isUriTemplate,
  "json-pointer": isJsonPointer,
  "relative-json-pointer": (text: string): boolean => {
    const [steps] = /^(?:0|[1-9]\d*)/.exec(text) ?? [];
    return steps !== undefined && (text === `${steps}#` || isJsonPointer(text.slice(steps.length)));
  },
} satisfies Record<string, Test>;
