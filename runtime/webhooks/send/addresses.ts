// A receiver's URL comes from strangers, who must not reach the sender's own network with it.
import { isIpv4, isIpv6 } from "../../data/validation/addresses.js";

/** It is no `TypeError`, which would be taken for a network failure and retried. */
export class RefusedUrlError extends Error {
  override name = "RefusedUrlError";

  constructor(reason: string) {
    super(`Cannot send a webhook to this URL: ${reason}`);
  }
}

/** The blocks that IANA's special-purpose registries do not call globally reachable, and multicast. */
const NOT_PUBLIC_IPV4 = [
  "0.0.0.0/8",
  "10.0.0.0/8",
  "100.64.0.0/10",
  "127.0.0.0/8",
  "169.254.0.0/16",
  "172.16.0.0/12",
  "192.0.0.0/24",
  "192.0.2.0/24",
  "192.168.0.0/16",
  "198.18.0.0/15",
  "198.51.100.0/24",
  "203.0.113.0/24",
  "224.0.0.0/3",
];
/** Loopback, link-local, unique local and multicast addresses all lie outside this block. */
const GLOBAL_IPV6 = "2000::/3";
const NOT_PUBLIC_IPV6 = ["2001::/23", "2001:db8::/32", "3fff::/20"];
/** An IPv4 address follows each of these prefixes, and is where the packets end up: mapped, NAT64 and 6to4. */
const HOLDING_IPV4 = ["::ffff:0:0/96", "64:ff9b::/96", "2002::/16"];

/** Throws for a URL that is not for webhooks. Parsing has turned every spelling of an address, such as `0x7f.1`, into one. */
export function checkedUrl(given: string | URL, allowPrivate = false): URL {
  if (!URL.canParse(given)) throw new RefusedUrlError("it is not an absolute URL");
  const url = new URL(given);
  if (url.protocol !== "http:" && url.protocol !== "https:") throw new RefusedUrlError("it is not http or https");
  if (url.username || url.password) throw new RefusedUrlError("it holds a user name or a password");
  const host = url.hostname.replace(/^\[|\]$|\.+$/g, "");
  const isPrivate = isIpv4(host) || isIpv6(host) ? !isPublicAddress(host) : /(^|\.)localhost$/.test(host);
  if (isPrivate && !allowPrivate) throw notPublic(`${host} is not a public address`);
  return url;
}

export function notPublic(reason: string): RefusedUrlError {
  return new RefusedUrlError(`${reason}. In development, set allowPrivateAddresses.`);
}

/** Text that is no address, such as one with a zone, is not public. */
export function isPublicAddress(address: string): boolean {
  if (!isIpv4(address) && !isIpv6(address)) return false;
  const bits = bitsOf(address);
  const isIn = (inner: string) => (block: string) => inner.startsWith(prefixOf(block));
  const holder = HOLDING_IPV4.find(isIn(bits));
  if (holder || isIpv4(address)) return !NOT_PUBLIC_IPV4.some(isIn(bits.slice(holder ? prefixOf(holder).length : 0)));
  return isIn(bits)(GLOBAL_IPV6) && !NOT_PUBLIC_IPV6.some(isIn(bits));
}

function prefixOf(block: string): string {
  const [address = "", length] = block.split("/");
  return bitsOf(address).slice(0, Number(length));
}

/** The address as 32 or 128 binary digits. */
function bitsOf(address: string): string {
  const binary = (digits: string, radix: number, width: number): string =>
    Number.parseInt(digits, radix).toString(2).padStart(width, "0");
  if (isIpv4(address)) return address.replace(/(\d+)\.?/g, (_, octet) => binary(octet, 10, 8));
  const [head = "", tail = ""] = address
    .split("::")
    .map((half) => half.replace(/([^:]+):?/g, (_, group) => (isIpv4(group) ? bitsOf(group) : binary(group, 16, 16))));
  return head + tail.padStart(128 - head.length, "0");
}
