// How one page of a list leads to the next.
import { splitOutsideQuotes } from "./media-type.js";

/** The steps of a JSON pointer into a reply's body. */
export type Steps = readonly string[];

export interface Paging {
  readonly by: "cursor" | "offset" | "page" | "nextUrl" | "link";
  readonly items?: Steps;
  /** The argument that takes the cursor, the offset or the page's number. */
  readonly parameter?: { readonly in: "path" | "query" | "headers" | "cookies" | "body"; readonly name: string };
  /** Where a page has the next cursor or URL. */
  readonly next?: Steps;
  /** The number of the first page. */
  readonly first?: number;
}

/** The target of the link whose relations include `next`: RFC 8288, section 3. */
export function nextLink(header: string): string | undefined {
  for (const [, target, parameters = ""] of header.matchAll(/<([^>]*)>((?:[^<"]|"(?:[^"\\]|\\.)*")*)/g)) {
    const relations = splitOutsideQuotes(parameters, ";").find((parameter) => /^\s*rel\s*=/i.test(parameter));
    if (/[=\s"]next([\s",]|$)/i.test(relations ?? "")) return target;
  }
  return undefined;
}
