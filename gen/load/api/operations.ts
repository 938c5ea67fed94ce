// https://spec.openapis.org/oas/v3.2.0#path-item-object

import { ANY_METHOD } from "../../../runtime/definition.js";
import { isToken } from "../../../runtime/http/token.js";
import type { OperationObject, SecurityRequirement } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { defined, isExtension, type MapView } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { warnOfClashes } from "./clashes.js";
import { readRequestBody } from "./content.js";
import { type Context, described } from "./context.js";
import { readPagination } from "./pagination.js";
import { listParameters, readParameters } from "./parameters.js";
import { readResponses } from "./responses.js";
import { readRoute } from "./routes.js";
import type { Security } from "./security.js";
import { readServers } from "./servers.js";
import { bodyFromParameters, readMediaTypeList } from "./swagger-bodies.js";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
const PATH_ITEM_FIELDS = [...METHODS, "summary", "description", "servers", "parameters", "additionalOperations"];
const OPERATION_FIELDS = `tags summary description externalDocs operationId parameters requestBody responses callbacks
  deprecated security servers consumes produces schemes`.split(/\s+/);

export class Operations {
  readonly #root: MapView;
  readonly #security: Security;
  readonly #context: Context;
  readonly #commonSecurity: SecurityRequirement[];
  /** By the `id` of their path items, since a callback may be shared, or be its own callback. */
  readonly #callbacks = new Map<string, { name: string; at: Node }>();

  constructor(root: MapView, security: Security, context: Context) {
    this.#root = root;
    this.#security = security;
    this.#context = context;
    this.#commonSecurity = security.requirements(root.get("security")) ?? [];
  }

  read(): { operations: OperationObject[]; webhooks: OperationObject[] } {
    const { reader } = this.#context;
    const entriesOf = (...keys: string[]): Node[] => keys.flatMap((key) => reader.entries(this.#root.get(key)));
    const operations = entriesOf("paths", "x-ms-paths")
      .filter((entry) => !isExtension(entry))
      .flatMap((entry) =>
        this.#readPathItem(entry, entry.key, this.#commonSecurity).map((operation) =>
          Object.assign(operation, readRoute(entry, operation.parameters, reader)),
        ),
      );
    warnOfClashes(operations, reader);
    const webhooks = entriesOf("webhooks").flatMap((entry) => this.#readPathItem(entry, entry.key, []));
    for (const { name, at } of this.#callbacks.values())
      webhooks.push(...this.#readPathItem(at, name, []).map((one) => Object.assign(one, { callbackUrl: at.key })));
    return { operations, webhooks };
  }

  #readPathItem(at: Node, path: string, security: SecurityRequirement[]): OperationObject[] {
    const { reader } = this.#context;
    const item = reader.map(at);
    if (!item) return [];
    // The specification has no `security` here, and to ignore it would leave the operations open.
    const misplaced = item.get("security");
    if (misplaced)
      reader.problems.warn(
        misplaced,
        "misplaced-keyword",
        '"security" on a path is applied to its operations',
        "Move it to each operation.",
      );
    const inherited = this.#security.requirements(misplaced) ?? security;
    return this.#methodsOf(item).flatMap(([method, node]) => {
      const operation = node.value === null ? reader.mistyped(node, "an operation") : reader.map(node);
      return operation ? [this.#readOperation({ method, path, security: inherited }, operation, item)] : [];
    });
  }

  #methodsOf(item: MapView): [method: string, operation: Node][] {
    const { reader } = this.#context;
    const standard = item.entries().flatMap((entry): [string, Node][] => {
      const method = entry.key.toLowerCase();
      if (!METHODS.includes(method)) reader.checkSpelling(entry, PATH_ITEM_FIELDS);
      else if (method !== entry.key)
        reader.problems.warn(
          entry,
          "misspelt-key",
          `${quote(entry.key)} is read as "${method}"`,
          "Write it in lower case.",
        );
      return METHODS.includes(method) ? [[method.toUpperCase(), entry]] : [];
    });
    const additional = reader.entries(item.get("additionalOperations")).flatMap((entry): [string, Node][] => {
      if (isToken(entry.key)) return [[entry.key, entry]];
      reader.problems.fail(
        entry,
        "invalid-method",
        `${quote(entry.key)} cannot be an HTTP method`,
        "Use one word, such as COPY.",
      );
      return [];
    });
    const any = item.get("x-amazon-apigateway-any-method");
    if (any) additional.push([ANY_METHOD, any]);
    return [...standard, ...additional];
  }

  #readOperation(
    inherited: Pick<OperationObject, "method" | "path" | "security">,
    operation: MapView,
    item: MapView,
  ): OperationObject {
    const context = this.#context;
    const { reader } = context;
    operation.checkSpelling(OPERATION_FIELDS);
    const mediaTypes = (key: string): string[] => readMediaTypeList(operation.get(key) ?? this.#root.get(key), reader);
    const listed = listParameters([item.get("parameters"), operation.get("parameters")], reader);
    const servers = readServers(operation.get("servers") ?? item.get("servers"), reader);
    this.#noteCallbacks(operation);
    const read: OperationObject = {
      operationId: operation.text("operationId") || undefined,
      ...inherited,
      ...described(item),
      ...described(operation),
      tags: reader.texts(operation.get("tags")),
      parameters: readParameters(listed, context),
      requestBody:
        readRequestBody(operation.get("requestBody"), context) ??
        bodyFromParameters(listed, mediaTypes("consumes"), context),
      responses: readResponses(operation, mediaTypes("produces"), context),
      security: this.#security.requirements(operation.get("security")) ?? inherited.security,
      servers: servers.length > 0 ? servers : undefined,
      pagination: readPagination(operation.get("x-pagination"), reader),
    };
    return reader.made(defined(read), operation.node);
  }

  #noteCallbacks(operation: MapView): void {
    const { reader } = this.#context;
    for (const callback of reader.entries(operation.get("callbacks")))
      for (const at of reader.entries(callback))
        if (!isExtension(at) && !this.#callbacks.has(at.id)) this.#callbacks.set(at.id, { name: callback.key, at });
  }
}
