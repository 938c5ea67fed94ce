// The request that the handler of one operation gets, and the replies that it may give.
import { isRange } from "../../../runtime/http/media-type.js";
import { successesOf } from "../../../runtime/http/responses.js";
import type { Content, Operation, Response } from "../../model/api.js";
import { essenceOf } from "../../model/content.js";
import { docComment, indent, quote } from "../code.js";
import { type ApiTypes, type Location, labelled, objectType, typeKey, unionType, type View } from "./index.js";
import { SharedTypes } from "./shared-types.js";

const LOCATIONS: Record<string, Location> = { path: "path", query: "query", headers: "header", cookies: "cookie" };

export function isSecured({ security }: Operation): boolean {
  return security.flat().length > 0;
}

interface BodyGroup {
  mediaTypes: string[];
  body: string;
}

export class OperationTypes {
  readonly shared = new SharedTypes();
  readonly #types: ApiTypes;

  constructor(types: ApiTypes) {
    this.#types = types;
  }

  /** `name` is that of the type, with its type parameter where the operation is secured. */
  requestDeclaration(name: string, operation: Operation): string {
    const members = [
      ...Object.entries(LOCATIONS).map(([field, location]) => {
        const parameters = this.#types.parameters(operation, location, "receiver");
        return `${field}: ${this.shared.use(parameters?.text ?? "{}", "Parameters")}`;
      }),
      labelled("mediaType:", negotiatedType(operation)),
      `auth: ${authType(operation)}`,
    ];
    const { content = [], required = false } = operation.requestBody ?? {};
    const bodies = this.#groupByType(content, { direction: "request", side: "receiver" });
    const variants = required ? bodies : [...bodies, { mediaTypes: ["undefined"], body: "undefined" }];
    if (bodies.length < 2) {
      const all = objectType([...members, ...bodyMembers(variants)]);
      return `export interface ${name} extends specwire.RequestContext ${all}`;
    }
    const union = variants.map((variant) => objectType(bodyMembers([variant]))).join("\n| ");
    return `export type ${name} = specwire.RequestContext & ${objectType(members)} & (\n${indent(`| ${union}`)}\n);`;
  }

  reply(operation: Operation): string {
    return unionType(operation.responses.flatMap((response) => this.#repliesOf(response, operation)));
  }

  /** The values that encoders get, by media type. */
  encoded({ responses }: Operation): string {
    const values = responses.flatMap(({ content }) => content).filter(({ kind }) => kind === "value");
    const groups = this.#groupByType(values, { direction: "response", side: "receiver" });
    return unionType(groups.map((group) => objectType(bodyMembers([group]))));
  }

  /** What `mapError` may give. */
  errorBodies(operations: Operation[]): string {
    const errors = operations.flatMap(({ responses }) => {
      const successes = successesOf(responses);
      return responses.filter((response) => !/^[123]/.test(response.status) && !successes.includes(response));
    });
    const values = errors.flatMap(({ content }) => content).filter(({ kind }) => kind === "value");
    return unionType(this.#groupByType(values, { direction: "response", side: "sender" }).map(({ body }) => body));
  }

  #repliesOf(response: Response, operation: Operation): string[] {
    const declared = this.#types.responseHeaders(response.headers, "sender");
    const headers = `${declared ? `${this.shared.use(declared.text, "Headers")} & ` : ""}specwire.OtherHeaders`;
    const common = [
      `${docComment(response.description)}status: ${statusType(response, operation)}`,
      declared?.required ? `headers: ${headers}` : `headers?: ${headers} | undefined`,
    ];
    const groups = this.#groupByType(response.content, { direction: "response", side: "sender" });
    if (groups.length === 0) return [objectType([...common, "body?: undefined"])];
    const neverSent = operation.method === "HEAD" || ["204", "205", "304"].includes(response.status);
    return groups.map(({ mediaTypes, body }) =>
      objectType([
        ...common,
        labelled(neverSent ? "body?:" : "body:", body),
        labelled("mediaType?:", unionType([...mediaTypes, "undefined"])),
      ]),
    );
  }

  #groupByType(contents: Content[], view: View): BodyGroup[] {
    const groups = new Map<string, string[]>();
    for (const content of contents) {
      const body = this.#types.content(content, view);
      groups.set(body, [...(groups.get(body) ?? []), mediaTypeType(content)]);
    }
    return [...groups].map(([body, mediaTypes]) => ({ mediaTypes, body: this.shared.use(body, "Body") }));
  }
}

function bodyMembers(groups: BodyGroup[]): string[] {
  return [
    labelled("contentType:", unionType(groups.flatMap(({ mediaTypes }) => mediaTypes))),
    labelled("body:", unionType(groups.map(({ body }) => body))),
  ];
}

/** A range stands for every type in it. */
function mediaTypeType({ mediaType }: Content): string {
  const essence = essenceOf(mediaType);
  if (!isRange(essence)) return quote(mediaType);
  const type = /^[\w.+-]+\//.exec(essence)?.[0];
  return type === undefined ? "string" : `\`${type}\${string}\``;
}

function negotiatedType({ responses }: Operation): string {
  const offers = successesOf(responses).flatMap(({ content }) => content);
  return offers.length > 0 ? unionType(offers.map(mediaTypeType)) : "undefined";
}

function authType({ security }: Operation): string {
  const requirements = security.map((requirement) => requirement.map(({ scheme }) => scheme));
  return objectType(
    [...new Set(requirements.flat())].map((scheme) => {
      const always = requirements.every((schemes) => schemes.includes(scheme));
      return `${typeKey(scheme)}${always ? "" : "?"}: Auth[${quote(scheme)}]`;
    }),
  );
}

/** A range and `default` hold only the statuses that no more exact response has. */
function statusType({ status }: Response, { responses }: Operation): string {
  if (/^\d+$/.test(status)) return status;
  if (status === "default" && responses.length === 1) return "number";
  const statuses = responses.map((response) => response.status);
  const undeclared = ["2", "3", "4", "5"].filter((digit) => !statuses.includes(`${digit}XX`));
  const digits = status === "default" ? undeclared : [status.charAt(0)];
  const exact = statuses.filter((other) => /^\d+$/.test(other) && digits.includes(other.charAt(0)));
  return `specwire.Statuses<${digits.join(" | ") || "never"}${exact.length > 0 ? `, ${exact.join(" | ")}` : ""}>`;
}
