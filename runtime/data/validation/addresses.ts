// The formats of addresses on a network. Each takes time in proportion to the text, be it a `data:` URI of megabytes.

const LONGEST_ADDRESS = 320;
const LONGEST_HOSTNAME = 253;
const LONGEST_LABEL = 63;
const LONGEST_TEMPLATE = 65_536;

const LABEL = /^(?!-)[a-z\d-]+(?<!-)$/i;
const ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+$/;
const OCTET = /^(?:0|[1-9]\d{0,2})$/;
const HEXTET = /^[\da-f]{1,4}$/i;

/** RFC 1123. */
export function isHostname(text: string): boolean {
  const name = text.replace(/\.$/, "");
  return (
    name.length <= LONGEST_HOSTNAME &&
    name.split(".").every((label) => label.length <= LONGEST_LABEL && LABEL.test(label))
  );
}

/** The `dot-atom` of RFC 5322, at a domain of at least two labels. */
export function isEmail(text: string): boolean {
  const [local = "", domain = "", ...more] = text.length <= LONGEST_ADDRESS ? text.split("@") : [];
  const labels = domain.split(".");
  return (
    more.length === 0 &&
    local.split(".").every((atom) => ATOM.test(atom)) &&
    labels.length > 1 &&
    labels.every((label) => LABEL.test(label))
  );
}

export function isIpv4(text: string): boolean {
  const octets = text.split(".", 5);
  return octets.length === 4 && octets.every((octet) => OCTET.test(octet) && Number(octet) < 256);
}

/** RFC 4291, section 2.2. */
export function isIpv6(text: string): boolean {
  if (text.length > LONGEST_ADDRESS) return false;
  const tail = text.lastIndexOf(":") + 1;
  const halves = (isIpv4(text.slice(tail)) ? `${text.slice(0, tail)}0:0` : text).split("::");
  const hextets = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const isWhole = halves.length === 1 ? hextets.length === 8 : halves.length === 2 && hextets.length < 8;
  return isWhole && hextets.every((hextet) => HEXTET.test(hextet));
}

/** The international variant of an address takes other alphabets wherever the plain one takes a letter. */
export function asAscii(text: string): string {
  return text.length <= LONGEST_ADDRESS ? text.replace(/[\u00a0-\uffff]+/g, "x") : "";
}

const URI_PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^#]*)(?:#(.*))?$/s;
const SCHEME = /^[a-z][a-z\d+.-]*$/i;
const AUTHORITY = /^(?:[^@[\]]*@)?(?:\[([^\]]*)\]|[^@:[\]]*)(?::\d*)?$/;
const FUTURE_ADDRESS = /^v[\da-f]+\.[^%]+$/i;
export const NOT_IN_URI = /[^\w.~!$&'()*+,;=:@/?#[\]%-]|%(?![\da-f]{2})/i;
export const NOT_IN_IRI = /[^\w.~!$&'()*+,;=:@/?#[\]%\u00a0-\uffff-]|%(?![\da-f]{2})/i;

/** RFC 3986. */
export function isUri(text: string, forbidden: RegExp, needsScheme: boolean): boolean {
  if (forbidden.test(text)) return false;
  const [, scheme, authority = "", pathAndQuery = "", fragment = ""] = URI_PARTS.exec(text) ?? [];
  if (scheme === undefined ? needsScheme : !SCHEME.test(scheme)) return false;
  const [wellFormed, address] = AUTHORITY.exec(authority) ?? [];
  if (wellFormed === undefined || /[[\]#]/.test(pathAndQuery + fragment)) return false;
  return address === undefined || isIpv6(address) || FUTURE_ADDRESS.test(address);
}

const NOT_IN_TEMPLATE = /[^!-~\u00a0-\uffff]|["<>\\^`|]|%(?![\da-f]{2})/i;
const VARIABLE = /^(?!\.|.*\.\.)[\w%.]*\w(?::[1-9]\d{0,3}|\*)?$/;

/** RFC 6570. */
export function isUriTemplate(text: string): boolean {
  if (text.length > LONGEST_TEMPLATE) return false;
  const literals = text.replace(/\{[+#./;?&=,!@]?([^{}]*)\}/g, (expression, variables: string) =>
    variables.split(",").every((variable) => VARIABLE.test(variable)) ? "" : expression,
  );
  return !NOT_IN_TEMPLATE.test(text) && !/[{}]/.test(literals);
}
