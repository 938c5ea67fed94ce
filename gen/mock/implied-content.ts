import type { Document } from "../load/document.js";

/** A Swagger 2.0 response with `examples` and no schema has no body in generated code. The mock gives it one. */
export function addImpliedContent({ operations }: Document): void {
  for (const response of operations.flatMap(({ responses }) => responses))
    if (response.impliedContent) response.content = response.impliedContent;
}
