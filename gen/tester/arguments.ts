// The values of one request, before they are written.
import { type Fields, recordOf } from "../../runtime/data/record.js";
import { GROUPS } from "../emit/client/groups.js";
import type { Parameter } from "../load/reading/document.js";

/** As a generated client takes them, but with JSON's types alone, and with bytes for a binary body. */
export interface Arguments {
  path?: Fields;
  query?: Fields;
  headers?: Fields;
  cookies?: Fields;
  body?: unknown;
}

/** The steps from the arguments to a parameter's value. */
export function placeOf(parameter: Parameter): [group: (typeof GROUPS)[Parameter["in"]], name: string] {
  return [GROUPS[parameter.in], parameter.name];
}

/** With `undefined`, the parameter is left out. */
export function withParameter(args: Arguments, parameter: Parameter, value: unknown): Arguments {
  const [group, name] = placeOf(parameter);
  return { ...args, [group]: recordOf([...Object.entries(args[group] ?? {}), [name, value]]) };
}
