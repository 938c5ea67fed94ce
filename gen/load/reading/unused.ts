// References in the parts of a document that generation does not read, such as tags, links and unused components.

import type { Node } from "../source/node.js";
import { holdsData } from "./identifiers.js";
import type { Reader } from "./reader.js";

/** Follows them, and gives the maps whose `$ref` has no target. */
export function followUnused({ root, references, problems }: Reader): Node[] {
  const reported = new Set(problems.nodes.flatMap((node) => [node.id, node.parent?.id]));
  const dangling: Node[] = [];
  const reached = new Map([[root.id, root]]);
  for (const node of reached.values()) {
    const { id, reference } = node;
    const target =
      reference === undefined ? undefined : (references.followed.get(id) ?? references.find(reference, node));
    if (target) references.followed.set(id, target);
    else if (reference !== undefined && !reported.has(id)) dangling.push(node);
    for (const next of [...node.children().filter(mayHoldReferences), ...(target ? [target] : [])])
      if (!reached.has(next.id)) reached.set(next.id, next);
  }
  return dangling;
}

/** A map of examples holds references, and each example's value is data. */
function mayHoldReferences(node: Node): boolean {
  if (typeof node.value !== "object" || node.parent?.parent?.key === "examples") return false;
  return !holdsData(node) || (node.key === "examples" && node.parent?.key === "components");
}
