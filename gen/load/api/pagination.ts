// Reads `x-pagination`, which says how a client gets from one page of an operation to the next.
import { stepsOf } from "../../../runtime/data/record.js";
import type { Pagination } from "../reading/document.js";
import { defined, type Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

const STYLES = ["cursor", "offset", "page", "nextUrl"] as const;
const EXPECTED =
  'a map with "items", and one of "cursor: { parameter, next }", "offset: { parameter }", "page: { parameter }" and "nextUrl"';

export function readPagination(at: Node | undefined, reader: Reader): Pagination | undefined {
  const node = reader.follow(at);
  // Other tools give this name to other things, none of which has `items`.
  const object = node?.isMap && node.get("items") ? reader.map(node) : undefined;
  if (!node || !object) return undefined;
  object.checkSpelling(["items", ...STYLES]);

  const [by, ...others] = STYLES.filter((style) => object.get(style));
  const style = by && by !== "nextUrl" ? reader.map(object.get(by)) : undefined;
  const pointers = [object.text("items"), by === "nextUrl" ? object.text(by) : style?.text("next")];
  const [items, next] = pointers.map(pointerSteps);
  const parameter = style?.text("parameter");
  const isWhole = by === undefined || ((by === "nextUrl" || parameter) && (by === "offset" || by === "page" || next));
  return items && isWhole && others.length === 0
    ? defined({ by, items, next, parameter })
    : reader.mistyped(node, `${EXPECTED}, with JSON pointers such as "/data"`);
}

function pointerSteps(pointer: string | undefined): string[] | undefined {
  return pointer !== undefined && /^#?(?:\/|$)/.test(pointer) ? stepsOf(pointer) : undefined;
}
