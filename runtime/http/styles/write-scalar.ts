// The usual styles for scalars alone. Most operations need no more, and their bundles go without write.ts.
import type { Writer } from "./write.js";

export const simpleScalar: Writer = (_name, value, encode) =>
  value === undefined || value === null ? [] : [encode(String(value instanceof Date ? value.toJSON() : value))];

export const formScalar: Writer = (name, value, encode) =>
  simpleScalar(name, value, encode).map((text) => `${encode(name)}=${text}`);
