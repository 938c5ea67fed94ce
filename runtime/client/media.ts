import type { Bodies } from "./bodies/content.js";
import type * as codec from "./bodies/index.js";
import type { Operation } from "./operation.js";

/** JSON in UTF-8, the one format that needs no codec. */
export function isPlainJson(mediaType: string): boolean {
  return /^[^;]*[/+]json\s*(;\s*charset=utf-8)?$/i.test(mediaType);
}

/** `wish`, if it names one of the declared types or a range leaves that open. */
export function ifDeclared(wish = "", declared: readonly string[] = []): string | undefined {
  const fits = (type: string): boolean => wish.includes("*") || wish.includes(type.replace(/[*; ].*/, ""));
  return (declared.some(fits) && wish) || undefined;
}

/** The code for all other bodies, and what it must know of this operation. */
export function loadCodec({ bodies }: Operation): Promise<[typeof codec, Bodies]> {
  return Promise.all([import("./bodies/index.js"), bodies?.() ?? {}]);
}
