// https://spec.openapis.org/oas/v3.2.0#link-object
// Only `specwire test` uses links, and it does without one that it cannot read. So nothing here fails or warns.
import { stepsOf } from "../../../runtime/data/record.js";
import { leniently, percentDecode } from "../../../runtime/http/styles/pairs.js";
import type { Link } from "../reading/document.js";
import { defined, type Reader } from "../reading/reader.js";
import { MOST_DEPTH } from "../source/limits.js";
import type { Node } from "../source/node.js";

export function readLinks(at: Node | undefined, reader: Reader): Link[] | undefined {
  const links = (followed(at, reader)?.children() ?? []).flatMap((entry) => {
    const link = followed(entry, reader);
    const to = link?.stringAt("operationId") ?? operationAt(link?.stringAt("operationRef") ?? "");
    if (!link || !to) return [];
    const parameters = (link.get("parameters")?.children() ?? []).map(({ key, value }): [string, unknown] => [
      key,
      value,
    ]);
    return defined({ to, parameters, requestBody: link.get("requestBody")?.value });
  });
  return links.length > 0 ? links : undefined;
}

function followed(start: Node | undefined, { references }: Reader): Node | undefined {
  let node = start;
  for (let depth = 0; node?.reference !== undefined && depth < MOST_DEPTH; depth++)
    node = references.find(node.reference, node);
  return node;
}

function operationAt(reference: string): Link["to"] | undefined {
  const fragment = leniently(percentDecode, reference.slice(reference.indexOf("#") + 1));
  const [root, path, method, additional] = stepsOf(fragment);
  return root === "paths" && path && method ? { path, method: additional ?? method.toUpperCase() } : undefined;
}
