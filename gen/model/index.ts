import type { Document, MediaTypeObject, OperationObject, Schema } from "../load/reading/document.js";
import { DiagnosticError } from "../support/diagnostic.js";
import type { Api, Content, Direction, Int64, Operation } from "./api.js";
import { contentOf } from "./content.js";
import { operationNames, typeNames } from "./names.js";
import { Resolver } from "./schema/resolver.js";
import { SchemaIndex, subschemas } from "./schema/schema-index.js";
import { opposite } from "./webhooks.js";

export interface ModelOptions {
  /** Keeps only the operations with one of these tags, and the schemas that they reach. */
  tags?: readonly string[];
  int64?: Int64;
  dates?: boolean;
  /** With `false`, `properties` and `items` imply no type, as in plain JSON Schema. */
  inferTypes?: boolean;
}

export function buildModel(document: Document, options: ModelOptions = {}): Api {
  const { tags = [], int64 = "number", dates = false, inferTypes = true } = options;
  checkTags(document, tags);
  const selected = (operation: OperationObject): boolean =>
    tags.length === 0 || operation.tags.some((tag) => tags.includes(tag));
  const kept = [...document.operations, ...document.webhooks].filter(selected);
  const schemas = new SchemaIndex(tags.length === 0 ? document.schemas : reachedSchemas(kept, document.schemas));
  const sources = new Map<object, object>();
  const derived = <Node extends object>(node: Node, source: object): Node => {
    sources.set(node, source);
    return node;
  };

  const withContent = <Holder extends { content: MediaTypeObject[] }>(
    holder: Holder,
  ): Omit<Holder, "content"> & { content: Content[] } =>
    derived(
      {
        ...holder,
        content: holder.content.map((declared) => derived(contentOf(declared, holder.content, schemas), declared)),
      },
      holder,
    );

  const markFiles = (content: Content[], direction: Direction): void => {
    for (const one of content.filter(({ format }) => format === "multipart"))
      schemas.markFiles(one.kind === "stream" ? { items: one.schema } : one.schema, one, direction);
  };

  // Names are given before `tags` filters, so that a part of an API has the names of the whole.
  const modelled = (operations: OperationObject[], ofRequest: Direction): Operation[] => {
    const names = operationNames(operations);
    return operations.filter(selected).map((operation) => {
      const requestBody = operation.requestBody && withContent(operation.requestBody);
      const responses = operation.responses.map(withContent);
      markFiles(requestBody?.content ?? [], ofRequest);
      markFiles(
        responses.flatMap(({ content }) => content),
        opposite(ofRequest),
      );
      return derived(
        {
          ...operation,
          name: names.get(operation) ?? "",
          requestBody,
          responses,
        },
        operation,
      );
    });
  };

  const used = new Set(kept.flatMap(({ security }) => security.flat().map(({ scheme }) => scheme)));
  const resolvers = {
    request: new Resolver(schemas, { int64, dates, inferTypes }, "request"),
    response: new Resolver(schemas, { int64, dates, inferTypes }, "response"),
  };
  return {
    info: document.info,
    servers: document.servers,
    securitySchemes: new Map([...document.securitySchemes].filter(([name]) => tags.length === 0 || used.has(name))),
    operations: modelled(document.operations, "request"),
    webhooks: modelled(document.webhooks, "response"),
    schemas,
    typeNames: new Map([...typeNames([...document.schemas.keys()])].filter(([name]) => schemas.named.has(name))),
    tags,
    int64,
    resolve: (schema, direction) => resolvers[direction].resolve([schema]),
    resolveNamed: (name, direction) => resolvers[direction].resolve([schemas.target(name)]),
    sourceOf: (node) => sources.get(node) ?? node,
  };
}

function checkTags(document: Document, tags: readonly string[]): void {
  const known = new Set([...document.operations, ...document.webhooks].flatMap((operation) => operation.tags));
  const unknown = tags.filter((tag) => !known.has(tag));
  if (unknown.length === 0) return;
  const remedy =
    known.size > 0 ? `Use one of: ${[...known].join(", ")}.` : "Tag some operations, or generate them all.";
  throw new DiagnosticError(
    unknown.map((tag) => ({
      severity: "error",
      code: "unknown-tag",
      message: `No operation has the tag "${tag}"`,
      remedy,
    })),
  );
}

function reachedSchemas(operations: OperationObject[], named: Map<string, Schema>): Map<string, Schema> {
  const reached = new Set<Schema | undefined>();
  for (const { parameters, requestBody, responses } of operations) {
    const content = [...(requestBody?.content ?? []), ...responses.flatMap((response) => response.content)];
    for (const { schema } of [...parameters, ...responses.flatMap(({ headers }) => headers), ...content])
      reached.add(schema);
    for (const { itemSchema } of content) reached.add(itemSchema);
  }
  const names = new Set<string>();
  for (const schema of reached) {
    if (typeof schema !== "object") continue;
    if (schema.$ref !== undefined) {
      names.add(schema.$ref);
      reached.add(named.get(schema.$ref));
    }
    for (const child of subschemas(schema)) reached.add(child);
  }
  return new Map([...named].filter(([name]) => names.has(name)));
}
