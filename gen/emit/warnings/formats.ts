// Warns where a schema allows values that one of its formats would give back changed. docs/formats.md has the rules.

import { hasBranch, isNullable } from "../../../runtime/data/branches.js";
import { branchesOf, childShapes, type ObjectShape, type Shape } from "../../../runtime/data/shape.js";
import { tableOf } from "../../../runtime/formats/csv/table.js";
import { layoutOf } from "../../../runtime/formats/xml/layout.js";
import type { FormatName } from "../../../runtime/http/format-names.js";
import type { Api, Content, Direction, Operation } from "../../model/api.js";
import type { Warn } from "../../support/diagnostic.js";
import { listed } from "../../support/lists.js";
import { shapeOf } from "../shapes/index.js";

const LIMITS = {
  nested: {
    code: "csv-nesting",
    says: "A CSV cell cannot hold a list or an object, so these travel as JSON text",
    remedy: "Flatten them if the table is meant for spreadsheets.",
  },
  null: {
    code: "format-null",
    says: "The format has no null here, so a null in these optional properties reads back as absent",
    remedy: "Make them required, or drop their null.",
  },
  untyped: {
    code: "format-untyped",
    says: "The format carries only text here, so numbers and booleans in these untyped places read back as strings",
    remedy: "Give them a type.",
  },
  ambiguous: {
    code: "format-ambiguous",
    says: 'The format carries only text here, so a string such as "7" or "true" in these reads back as the other type',
    remedy: "Give them one type, or list their strings in an enum.",
  },
  structure: {
    code: "xml-structure",
    says: "An XML attribute or text cannot hold a list or an object, so writing these fails",
    remedy: "Make them elements.",
  },
} as const;

type Limit = keyof typeof LIMITS;
type Finding = readonly [limit: Limit, place: string];

const CHECKS: Partial<Record<FormatName, (shape: Shape) => Iterable<Finding>>> = {
  csv: csvFindings,
  xml: xmlFindings,
  form: fieldFindings,
  multipart: fieldFindings,
  text: (shape) => (isAmbiguous(shape) ? [["ambiguous", "the body"]] : []),
};

export function warnOfFormatLimits(api: Api, warn: Warn): void {
  // A schema that many operations share is reported once for each format.
  const checked = new Map<Shape, Set<FormatName>>();
  for (const operation of api.operations) {
    for (const [content, direction] of contentsOf(operation)) {
      const { format } = content;
      const check = format && CHECKS[format];
      if (!check) continue;
      const shape = shapeOf(api.resolve(content.schema, direction));
      if (checked.get(shape)?.has(format)) continue;
      checked.set(shape, new Set(checked.get(shape)).add(format));
      report([...check(shape)], content, operation, warn);
    }
  }
}

function* contentsOf({ requestBody, responses }: Operation): Iterable<[Content, Direction]> {
  for (const content of requestBody?.content ?? []) yield [content, "request"];
  for (const content of responses.flatMap((response) => response.content)) yield [content, "response"];
}

function report(findings: Finding[], content: Content, operation: Operation, warn: Warn): void {
  for (const limit of new Set(findings.map(([limit]) => limit))) {
    const places = [...new Set(findings.filter((finding) => finding[0] === limit).map(([, place]) => place))];
    const { code, says, remedy } = LIMITS[limit];
    const message = `${says}: ${listed(places)} (${content.mediaType} in ${operation.name}).`;
    warn(content, { code, message, remedy });
  }
}

function* csvFindings(body: Shape): Iterable<Finding> {
  const { row } = tableOf(body);
  for (const branch of branchesOf(row)) {
    const cells: Field[] =
      branch.type === "object"
        ? fieldsOf(branch)
        : (branch.type === "array" ? childShapes(branch) : [branch]).map((shape) => ({
            place: "the cells",
            shape,
            isRequired: true,
          }));
    for (const { place, shape, isRequired } of cells) {
      if (hasBranch(shape, "array", "object")) yield ["nested", place];
      if (hasBranch(shape, "any")) yield ["untyped", place];
      if (isNullable(shape) && !isRequired) yield ["null", place];
    }
  }
}

/** An element can say what it is. Attributes and text cannot. */
function* xmlFindings(body: Shape): Iterable<Finding> {
  const reached = new Set([body]);
  for (const owner of reached) {
    for (const child of childShapes(owner)) reached.add(child);
    if (owner.type !== "object") continue;
    for (const { property, shape, place } of layoutOf(owner).slots.values()) {
      if (place === "element" || place === "repeated") continue;
      const name = JSON.stringify(property);
      if (isNullable(shape) && !owner.required?.includes(property)) yield ["null", name];
      if (place === "inline") continue;
      if (hasBranch(shape, "array", "object")) yield ["structure", name];
      if (hasBranch(shape, "any")) yield ["untyped", name];
      if (isAmbiguous(shape)) yield ["ambiguous", name];
    }
  }
}

function* fieldFindings(body: Shape): Iterable<Finding> {
  for (const branch of branchesOf(body)) {
    for (const { place, shape } of branch.type === "object" ? fieldsOf(branch) : []) {
      const items = branchesOf(shape).flatMap((list) => (list.type === "array" ? list.items : []));
      if ([shape, ...items].some(isAmbiguous)) yield ["ambiguous", place];
    }
  }
}

interface Field {
  place: string;
  shape: Shape;
  isRequired: boolean;
}

function fieldsOf({ properties, required = [], patterns = [], rest }: ObjectShape): Field[] {
  const others = [...patterns.map(([, shape]) => shape), ...(rest ? [rest] : [])];
  return [
    ...Object.entries(properties).map(([name, shape]) => ({
      place: JSON.stringify(name),
      shape,
      isRequired: required.includes(name),
    })),
    ...others.map((shape) => ({ place: "undeclared properties", shape, isRequired: false })),
  ];
}

/** It allows any string, and also a type that some text reads as. */
function isAmbiguous(shape: Shape): boolean {
  const takesAnyString = branchesOf(shape).some((branch) => branch.type === "string" && !branch.values && !branch.date);
  return takesAnyString && hasBranch(shape, "integer", "int64", "bigint", "number", "boolean");
}
