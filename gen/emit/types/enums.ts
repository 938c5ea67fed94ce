// A named enum as a constant object, so that a program can list its values and name them.
import type { Api } from "../../model/api.js";
import { pascalCase } from "../../model/names.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { BANNER, key, list, literal } from "../code.js";
import { objectType, typeKey } from "./syntax.js";

/** The module of the constants, and their declarations, which go beside the types of the same names. */
export function emitEnums(api: Api): { module: string; declarations: string } | undefined {
  const enums = [...api.typeNames]
    .map(([name, identifier]) => ({ identifier, members: membersOf(api.resolveNamed(name, "response")) }))
    .filter(({ members }) => members.length > 0);
  if (enums.length === 0) return undefined;
  // They are not frozen, since a bundler keeps a call that it cannot see through.
  const constants = enums.map(({ identifier, members }) => {
    const properties = members.map(([name, value]) => `${key(name)}: ${value}`);
    return `\nexport const ${identifier} = ${list("{", properties, "}")};\n`;
  });
  const declarations = enums.map(({ identifier, members }) => {
    const properties = members.map(([name, value]) => `readonly ${typeKey(name)}: ${value}`);
    return `\nexport declare const ${identifier}: ${objectType(properties)};\n`;
  });
  return { module: `${BANNER}\n${constants.join("")}`, declarations: declarations.join("") };
}

function membersOf({ values = [], string, number, annotations }: Resolved): [name: string, code: string][] {
  const scalars = string.as === "string" ? values.filter((value) => typeof value !== "object") : [];
  const given = new Map(annotations.enumNames);
  const preferred = scalars.map((value) => given.get(value) ?? nameOf(value));
  const counts = new Map<string, number>();
  for (const name of preferred) counts.set(name, (counts.get(name) ?? 0) + 1);
  const taken = new Set(preferred.filter((name) => name !== "" && counts.get(name) === 1));
  return scalars.map((value, at) => {
    let name = preferred[at] ?? "";
    if (name === "" || counts.get(name) !== 1) {
      // A value with no name of its own is its own key.
      for (name = String(value); taken.has(name); ) name += "_";
      taken.add(name);
    }
    return [name, literal(number.as === "bigint" && Number.isInteger(value) ? BigInt(Number(value)) : value)];
  });
}

/** `sky-blue` and `SKY_BLUE` are `SkyBlue`, and -1.5 is `Minus1Point5`. It is empty where the value has no letter or digit. */
function nameOf(value: unknown): string {
  const text = typeof value === "number" ? `${value}`.replace("-", "minus ").replace(".", " point ") : `${value}`;
  return /[\p{L}\p{N}]/u.test(text) ? pascalCase(text === text.toUpperCase() ? text.toLowerCase() : text) : "";
}
