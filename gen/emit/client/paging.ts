// Decides how a client follows an operation's pages.

import { pointerTo } from "../../../runtime/data/record.js";
import { branchesOf, itemShape, propertyShape, type Shape } from "../../../runtime/data/shape.js";
import type { Paging } from "../../../runtime/http/paging.js";
import type { Pagination } from "../../load/reading/document.js";
import type { Api, Operation } from "../../model/api.js";
import type { Resolved } from "../../model/schema/resolved.js";
import type { Warn } from "../../support/diagnostic.js";
import { shapeOf } from "../shapes/index.js";
import { defaultOf } from "../validators/defaults.js";
import { GROUPS } from "./groups.js";
import type { Reply } from "./plan.js";

export function planPaging(operation: Operation, success: Reply | undefined, api: Api, warn: Warn): Paging | undefined {
  const content = success?.content[0];
  const body = content?.kind === "value" ? shapeOf(api.resolve(content.schema, "response")) : undefined;
  const hasLink = success?.headers.some(({ name }) => name === "link") ?? false;
  const { pagination } = operation;
  if (!pagination) return body && hasLink ? { by: "link", items: soleList(body) } : undefined;

  const planned = body
    ? fromExtension(pagination, operation, body, hasLink, api)
    : "its success has no value as a body";
  if (typeof planned !== "string") return planned;
  warn(operation, {
    code: "invalid-pagination",
    message: `The client cannot follow the pages of ${operation.name}: ${planned}`,
    remedy: 'Correct its "x-pagination".',
  });
  return undefined;
}

/** The plan, or what is wrong with the extension. */
function fromExtension(
  { by, items, next, parameter: name }: Pagination,
  operation: Operation,
  body: Shape,
  hasLink: boolean,
  api: Api,
): Paging | string {
  const shown = (steps: readonly string[]): string => `"${steps.map(pointerTo).join("")}"`;
  if (!shapesAt(body, items).some(({ type }) => type === "array" || type === "any"))
    return `its reply has no list at ${shown(items)}`;
  if (next && shapesAt(body, next).length === 0) return `its reply has nothing at ${shown(next)}`;
  if (by === undefined) return hasLink ? { by: "link", items } : 'it has no "cursor", "offset", "page" or "nextUrl"';
  if (name === undefined) return { by, items, next };

  const declared = operation.parameters.find((one) => one.name === (one.in === "header" ? name.toLowerCase() : name));
  const inBody = operation.requestBody?.content.some(
    ({ schema }) => shapesAt(shapeOf(api.resolve(schema, "request")), [name]).length > 0,
  );
  if (!declared && !inBody) return `it has no parameter "${name}"`;
  const first = declared && by === "page" ? firstPage(api.resolve(declared.schema, "request")) : undefined;
  const parameter = declared ? { in: GROUPS[declared.in], name: declared.name } : { in: "body" as const, name };
  return { by, items, parameter, next, first };
}

function firstPage(schema: Resolved): number | undefined {
  const fallback = defaultOf(schema);
  return typeof fallback === "number" ? fallback : schema.number.minimum;
}

/** With only a `Link` header to go by, the items are the body, or the one list among its properties. */
function soleList(body: Shape): string[] | undefined {
  const isList = (shape: Shape): boolean => branchesOf(shape).some(({ type }) => type === "array");
  if (isList(body)) return [];
  const names = body.type === "object" ? Object.entries(body.properties).filter(([, shape]) => isList(shape)) : [];
  return names.length === 1 ? names.map(([name]) => name) : undefined;
}

function shapesAt(root: Shape, steps: readonly string[]): readonly Shape[] {
  const stepInto = (shape: Shape, step: string): Shape | undefined => {
    if (shape.type === "object") return propertyShape(shape, step);
    if (shape.type === "array") return /^\d+$/.test(step) ? itemShape(shape, Number(step)) : undefined;
    return shape.type === "any" ? shape : undefined;
  };
  return steps.reduce<readonly Shape[]>(
    (shapes, step) => shapes.flatMap((shape) => stepInto(shape, step) ?? []).flatMap(branchesOf),
    branchesOf(root),
  );
}
