// The two forms in which openapi-typescript is given a document.
import { type Fields, getField, isRecord, pointerTo, stepsOf } from "../../../../runtime/data/record.js";
import type { Parameter } from "../../../load/reading/document.js";
import type { Api, Content, Operation } from "../../../model/api.js";

export function schemaReference(name: string): string {
  return `#/components/schemas${pointerTo(name)}`;
}

/** The library's types for any other target, such as a parameter of another operation, do not compile or are empty. */
const NAMED_TARGET = /^#\/components\/(?:schemas|responses|parameters|requestBodies|headers|pathItems)\/[^/]+$/;

/** The author's own document, in one file. It throws where a reference cannot be replaced by its target. */
export function adapted(bundle: object): object {
  const ids = new Set<string>();
  const isRepeated = (id: string): boolean => ids.size === ids.add(id).size;
  const targets = new Map<string, object | undefined>();
  const targetOf = (reference: string): object => {
    if (!targets.has(reference)) {
      targets.set(reference, undefined);
      const steps = stepsOf(decodeURIComponent(reference));
      const target = steps.reduce((value, step) => getField(value as Fields, step), bundle as unknown);
      if (steps.length > 0 && isRecord(target)) targets.set(reference, mapObjects(target, adapt));
    }
    const target = targets.get(reference);
    if (!target) throw new Error(`${reference} leads to itself, or to no object`);
    return target;
  };
  const adapt = (fields: Fields, key: string): object => {
    const { $ref, ...others } = fields;
    const { externalValue, operationId, mapping } = fields;
    if (typeof $ref === "string" && !NAMED_TARGET.test($ref))
      // What still points outside stands in an example or an extension. The library would fetch it.
      return $ref.startsWith("#") ? { ...targetOf($ref), ...others } : others;
    if (typeof externalValue === "string") delete fields.externalValue;
    if (typeof operationId === "string" && "responses" in fields && isRepeated(operationId)) delete fields.operationId;
    if (key === "discriminator" && isRecord(mapping)) {
      for (const [value, target] of Object.entries(mapping))
        if (typeof target === "string" && !target.startsWith("#")) mapping[value] = schemaReference(target);
    }
    return fields;
  };
  return mapObjects(bundle, adapt);
}

/** The API as specwire read it, in OpenAPI 3.1. Of its components, only the schemas are left. */
export function restated({ info, operations, schemas }: Api): object {
  const paths: Record<string, Fields> = {};
  for (const operation of operations)
    paths[operation.path] = { [operation.method.toLowerCase()]: operationObject(operation), ...paths[operation.path] };
  const document = { openapi: "3.1.0", info, paths, components: { schemas: Object.fromEntries(schemas.named) } };
  return mapObjects(document, (fields, key) => {
    if (key === "properties") return fields;
    const { $ref, discriminator, examples, ...others } = fields;
    return { ...others, ...(typeof $ref === "string" && { $ref: schemaReference($ref) }) };
  });
}

function operationObject({ name, summary, description, deprecated, parameters, requestBody, responses }: Operation) {
  const contentMap = (content: Content[]): Fields =>
    Object.fromEntries(content.map(({ mediaType, schema }) => [mediaType, { schema }]));
  const header = ({ description, required, schema }: Parameter): Fields => ({ description, required, schema });
  return {
    operationId: name,
    summary,
    description,
    deprecated,
    parameters: parameters.map((parameter) => ({ name: parameter.name, in: parameter.in, ...header(parameter) })),
    requestBody: requestBody && { required: requestBody.required, content: contentMap(requestBody.content) },
    responses: Object.fromEntries(
      responses.map(({ status, description = "", headers, content }) => [
        status,
        {
          description,
          headers: Object.fromEntries(headers.map((one) => [one.name, header(one)])),
          content: content.length > 0 ? contentMap(content) : undefined,
        },
      ]),
    ),
  };
}

/** A copy in which `change` has had each object, innermost first, with the key that it stands under. */
function mapObjects(root: object, change: (fields: Fields, key: string) => object): object {
  const copy = (value: unknown, key: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => copy(item, ""));
    if (!isRecord(value)) return value;
    const present = Object.entries(value).filter(([, field]) => field !== undefined);
    return change(Object.fromEntries(present.map(([name, field]) => [name, copy(field, name)])), key);
  };
  return copy(root, "") as object;
}
