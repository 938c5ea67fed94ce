// The keywords about an object's properties.
import { setField } from "../../../runtime/data/record.js";
import type { Schema, SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { isExtension } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import type { Draft } from "./keywords.js";

export function readProperties(at: Node, draft: Draft): void {
  const { schema, reader, subschema } = draft;
  if (at.reference !== undefined && isSchema(reader.follow(at))) {
    const message = '"properties" refers to a whole schema, which is applied to the object';
    reader.problems.warn(at, "misplaced-keyword", message, 'Move the $ref to an "allOf".');
    schema.allOf = [...(schema.allOf ?? []), subschema(at)];
    return;
  }
  const properties: Record<string, Schema> = {};
  const flagged: string[] = [];
  schema.properties = properties;
  for (const property of reader.entries(at)) {
    if (isMisplacedKeyword(property)) {
      const message = `${quote(property.key)} is not a schema, so it does not declare a property`;
      reader.problems.warn(property, "misplaced-keyword", message, 'Move it out of "properties", by one level.');
      if (property.key === "required") readRequired(property, draft);
      continue;
    }
    setField(properties, property.key, subschema(property));
    const flag = property.get("required");
    if (flag && isFlag(flag) && reader.flag(flag)) flagged.push(property.key);
  }
  addRequired(schema, flagged);
}

function isSchema(node: Node | undefined): boolean {
  return node?.stringAt("type") !== undefined || node?.get("allOf")?.isList === true;
}

function isMisplacedKeyword(property: Node): boolean {
  const { key, value } = property;
  if (property.isMap || typeof value === "boolean" || value === null) return false;
  if (/^(?:string|number|integer|boolean|array)$/.test(String(value))) return false;
  return isExtension(property) || /^(?:examples?|required|description|title|type)$/.test(key);
}

function isFlag({ value }: Node): boolean {
  return typeof value === "boolean" || value === "true" || value === "false";
}

export function readRequired(at: Node, { schema, node, reader }: Draft): void {
  if (!isFlag(at)) addRequired(schema, reader.texts(at));
  else if (node.parent?.key !== "properties") reader.mistyped(at, "a list of property names");
  else {
    const outcome = reader.flag(at) ? "required" : "optional";
    reader.problems.warn(
      at,
      "required-on-property",
      `"required" is a flag on the property ${quote(node.key)}, which is taken to be ${outcome}`,
      'List required properties by name under "required", beside "properties".',
    );
  }
}

function addRequired(schema: SchemaObject, names: string[]): void {
  if (names.length > 0) schema.required = [...new Set([...(schema.required ?? []), ...names])];
}

/** `dependentRequired`, `dependentSchemas`, and `dependencies` of older drafts, which held both kinds. */
export function readDependencies(at: Node, { schema, reader, subschema }: Draft): void {
  for (const entry of reader.entries(at)) {
    if (entry.isList || at.key === "dependentRequired") {
      schema.dependentRequired ??= {};
      setField(schema.dependentRequired, entry.key, [...new Set(reader.texts(entry))]);
    } else {
      schema.dependentSchemas ??= {};
      setField(schema.dependentSchemas, entry.key, subschema(entry));
    }
  }
}
