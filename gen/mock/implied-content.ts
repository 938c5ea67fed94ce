import type { Document } from "../load/reading/document.js";

/** Where a response has examples and no schema, lets the mock send them as they are. Generated code is not affected. */
export function addImpliedContent({ operations }: Document): void {
  for (const response of operations.flatMap(({ responses }) => responses)) {
    // Such a response of Swagger 2.0 has no body at all.
    if (response.impliedContent) response.content = response.impliedContent;
    // Unless its schema is a string, HTML is a page that shows a value.
    for (const content of response.content) {
      const hasPage = content.examples.some(({ value = "" }) => typeof value === "string");
      if (content.mediaType.startsWith("text/html") && hasPage) content.schema ??= { type: "string" };
    }
  }
}
