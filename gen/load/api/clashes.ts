import type { OperationObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

/** Warns of operations that share an `operationId`, or that requests cannot tell apart by their paths. */
export function warnOfClashes(operations: OperationObject[], { origins, problems }: Reader): void {
  const ids = new Map<string | undefined, Node>();
  const routes = new Map<string, Node>();
  for (const operation of operations) {
    const { operationId, method, path, fixedQuery } = operation;
    const node = origins.get(operation);
    if (!node) continue;
    const id = node.get("operationId") ?? node;
    if (operationId !== undefined && ids.has(operationId)) {
      const message = `The operationId ${quote(operationId)} is repeated, so each of its operations gets a longer name`;
      problems.warn(id, "duplicate-operation-id", message, "Give each operation its own.", ids.get(operationId));
    } else ids.set(operationId, id);

    const route = JSON.stringify([method, path.replace(/\{[^{}]+\}/g, "{}"), fixedQuery]);
    if (routes.has(route)) {
      const message = `${method} ${path} has the route of an earlier operation`;
      const remedy =
        "Merge them, or change one path. The first gets every request that Content-Type and required parameters do not decide.";
      problems.warn(node, "duplicate-route", message, remedy, routes.get(route));
    } else routes.set(route, node);
  }
}
