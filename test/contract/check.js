// Sends one case over a real socket and compares the response with what the case expects.
import assert from "node:assert/strict";
import { exchange } from "../support/exchange.js";

/** A strict CBOR reader: it refuses tags and indefinite lengths, as a minimal foreign decoder would. */
export function readCbor(bytes) {
  let at = 0;
  function take(count) {
    at += count;
    return bytes.subarray(at - count, at);
  }
  function read() {
    const [major, info] = [bytes[at] >> 5, bytes[at++] & 31];
    assert(major !== 6 && info < 28, "CBOR with a tag or an indefinite length");
    if (major === 7 && info !== 26 && info !== 27) return [false, true, null][info - 20];
    if (major === 7) return info === 26 ? take(4).readFloatBE() : take(8).readDoubleBE();
    const n = info < 24 ? info : Number(`0x${take(1 << (info - 24)).toString("hex")}`);
    if (major < 2) return major ? -1 - n : n;
    if (major < 4) return major === 2 ? { bytes: take(n).toString("hex") } : take(n).toString();
    return major === 4
      ? Array.from({ length: n }, read)
      : Object.fromEntries(Array.from({ length: n }, () => [read(), read()]));
  }
  const value = read();
  assert.equal(at, bytes.length, "CBOR with bytes left over");
  return value;
}

function targetOf({ route }, { method, url = "" }) {
  const [ownMethod, path] = route.split(" ");
  return { method: method ?? ownMethod, path: url.startsWith("/") ? url : path + url };
}

function send(
  base,
  target,
  { json, body = JSON.stringify(json), as = json === undefined ? undefined : "application/json", headers, chunked },
) {
  const allHeaders = { connection: "keep-alive", ...(as && { "content-type": as }), ...headers };
  return exchange(base, { ...target, headers: allHeaders, body, chunked });
}

const matches = (actual, expected, what) =>
  expected instanceof RegExp
    ? assert.match(actual ?? "", expected, `${what}: ${actual?.slice(0, 200)}`)
    : assert.equal(actual, expected, `${what}: ${actual?.slice(0, 200)}`);
// A copy, because Jest runs the cases in another realm than the one that parsed the response.
const same = (actual, expected, what) =>
  assert.deepEqual(
    structuredClone(actual),
    structuredClone(expected),
    `${what}: ${JSON.stringify(actual)?.slice(0, 200)}`,
  );

/** Throws where the response differs from what the case expects, or is an error but not a problem (RFC 9457). */
async function check(base, operation, expected) {
  const target = targetOf(operation, expected);
  const { status, headers, bytes } = await send(base, target, expected);
  const type = headers["content-type"]?.split(";")[0];
  const data = () => (type?.endsWith("cbor") ? readCbor(bytes) : JSON.parse(bytes));
  assert.equal(status, expected.status ?? 200, `status ${status}: ${bytes.toString().slice(0, 200)}`);
  for (const [name, value] of Object.entries(expected.has ?? {})) matches(headers[name]?.toString(), value, name);
  if (expected.type) matches(type, expected.type, "type");
  if (expected.text !== undefined) matches(bytes.toString(), expected.text, "text");
  if (expected.hex) matches(bytes.toString("hex"), expected.hex, "bytes");
  if ("data" in expected) same(data(), expected.data, "body");
  for (const [part, value] of Object.entries(expected.sees ?? {})) same(data()[part], value, part);
  for (const [part, values] of Object.entries(expected.includes ?? {}))
    for (const name in values) same(data()[part]?.[name], values[name], `${part}.${name}`);
  if (status < 400 || "data" in expected || target.method === "HEAD") return;
  matches(type, "application/problem+json", "error type");
  same(data().status, status, "problem status");
  if (expected.error)
    assert(
      data().errors?.some(
        (error) => error.in === expected.error.in && error.pointer === expected.error.pointer && error.message,
      ),
      `errors: ${JSON.stringify(data().errors)}`,
    );
}

/** Like `check`, but a case whose `except` names the host must fail there, so that no exception outlives its reason. */
export async function checkOn(host, base, operation, expected) {
  const reason = Object.entries(expected.except ?? {}).find(([name]) => host.startsWith(name))?.[1];
  if (reason === undefined) return check(base, operation, expected);
  const message = `This now passes on ${host}. Remove its exception: ${reason}`;
  await assert.rejects(check(base, operation, expected), assert.AssertionError, message);
}
