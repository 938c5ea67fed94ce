// Compares the parts of requests and responses: parameters, headers, bodies, media types and statuses.
import { encodingsOf } from "../../runtime/http/content-context.js";
import { isRange, matchMediaType, parseMediaType } from "../../runtime/http/media-type.js";
import { byStatus, forStatus } from "../../runtime/http/responses.js";
import type { Parameter } from "../load/document.js";
import type { Content, Operation, Response } from "../model/api.js";
import { essenceOf } from "../model/content.js";
import { compareDeprecation } from "./annotations.js";
import { both, compareMember, type Flow, levelOf, type Member, type Pair, pairUp, type Side } from "./change.js";
import { type Changes, type Site, within } from "./changes.js";
import { canonical } from "./sameness.js";

export class MessageComparer {
  readonly #sides: Pair<Side>;
  readonly #changes: Changes;

  constructor(sides: Pair<Side>, changes: Changes) {
    this.#sides = sides;
    this.#changes = changes;
  }

  request(site: Site, operations: Pair<Operation>, flow: Flow): void {
    this.#parameters(site, both(operations, inPathOrder), "parameter", flow);
    const { before, after } = both(operations, ({ requestBody }) => requestBody);
    this.#changes.add(
      site,
      ...compareMember("body", "request body", { before: memberOf(before), after: memberOf(after) }, flow),
    );
    if (before && after)
      this.#content(within(site, "request body", after), { before: before.content, after: after.content }, flow);
  }

  responses(site: Site, responses: Pair<Response[]>, flow: Flow): void {
    for (const { before, after } of pairUp(responses, ({ status }) => status)) {
      const status = (before ?? after)?.status ?? "";
      // A status that one version lacks may there be covered by a range or the default.
      const pair = {
        before: before ?? covering(status, responses.before),
        after: after ?? covering(status, responses.after),
      };
      if (!before) {
        const level = levelOf({ wider: isSuccess(status) && !pair.before }, flow);
        this.#changes.add(site, {
          level,
          rule: "status-added",
          message: `the response ${status} was added`,
          node: after,
        });
      } else if (!after) {
        const isLast = !responses.after.some((response) => isSuccess(response.status));
        const level = !isSuccess(status) || pair.after ? "compatible" : isLast || flow.sent ? "breaking" : "warning";
        this.#changes.add(site, {
          level,
          rule: "status-removed",
          message: `the response ${status} was removed`,
          node: before,
        });
      }
      if (pair.before && pair.after)
        this.#response(
          within(site, `response ${status}`, pair.after),
          { before: pair.before, after: pair.after },
          flow,
        );
    }
  }

  #response(site: Site, responses: Pair<Response>, flow: Flow): void {
    this.#parameters(
      site,
      both(responses, ({ headers }) => headers),
      "header",
      flow,
    );
    const content = both(responses, (response) => response.content);
    this.#content(site, content, flow);
    const [[was], [now]] = [content.before, content.after];
    if (
      flow.sent ||
      !was ||
      !now ||
      keyOf(was) === keyOf(now) ||
      !content.after.some((other) => keyOf(other) === keyOf(was))
    )
      return;
    const message = `callers that accept anything now get ${now.mediaType} instead of ${was.mediaType}`;
    this.#changes.add(site, { level: "warning", rule: "first-media-type-changed", message, node: now });
  }

  #parameters(site: Site, parameters: Pair<Parameter[]>, kind: "parameter" | "header", flow: Flow): void {
    const inPath = both(parameters, (list) => list.filter((parameter) => parameter.in === "path"));
    const others = both(parameters, (list) => list.filter((parameter) => parameter.in !== "path"));
    for (const { before, after } of [
      ...pairUp(inPath, () => "by position"),
      ...pairUp(others, (each) => `${each.in} ${each.name}`),
    ]) {
      const { name, in: location } = after ?? before ?? {};
      const label = `${kind === "header" ? "" : `${location} `}${kind} ${JSON.stringify(name)}`;
      this.#changes.add(
        site,
        ...compareMember(kind, label, { before: memberOf(before), after: memberOf(after) }, flow),
      );
      if (before && after) this.#parameter(within(site, label, after), { before, after }, flow);
    }
  }

  #parameter(site: Site, parameters: Pair<Parameter>, flow: Flow): void {
    const { before, after } = parameters;
    if (before.name !== after.name) {
      const message = `it was called ${JSON.stringify(before.name)} in the generated client`;
      this.#changes.add(site, { level: "breaking", rule: "parameter-renamed", message });
    }
    const [was, now] = [styleOf(before, this.#sides.before), styleOf(after, this.#sides.before, before)];
    if (was !== now)
      this.#changes.add(site, {
        level: "breaking",
        rule: "style-changed",
        message: `it is now written as ${now}, and was as ${was}`,
      });
    if (Boolean(before.wildcard) !== Boolean(after.wildcard)) {
      const message = `it ${after.wildcard ? "now" : "no longer"} takes the rest of the path`;
      this.#changes.add(site, {
        level: levelOf({ narrower: before.wildcard }, flow),
        rule: "wildcard-changed",
        message,
      });
    }
    this.#changes.add(site, ...compareDeprecation(parameters));
    this.#changes.addSchemas(
      site,
      both(parameters, ({ schema }) => schema),
      flow,
    );
  }

  #content(site: Site, content: Pair<Content[]>, flow: Flow): void {
    const ranges = content.after.filter(({ mediaType }) => isRange(mediaType));
    for (const { before, after: same } of pairUp(content, keyOf)) {
      const after = same ?? matchMediaType(ranges, before?.mediaType ?? "");
      if (before && after) {
        if (before.kind !== after.kind && after === same) {
          const message = `${after.mediaType} is now ${KINDS[after.kind]}, and was ${KINDS[before.kind]}`;
          this.#changes.add(site, { level: "breaking", rule: "body-kind-changed", message, node: after });
        } else this.#changes.addSchemas({ ...site, node: after }, { before: before.schema, after: after.schema }, flow);
        if (canonical(encodingsOf(before)) !== canonical(encodingsOf(after)))
          this.#changes.add(site, {
            level: "warning",
            rule: "encoding-changed",
            message: `the fields of ${after.mediaType} are encoded differently`,
            node: after,
          });
      } else if (before) {
        this.#changes.add(site, {
          level: "breaking",
          rule: "media-type-removed",
          message: `${before.mediaType} was removed`,
          node: before,
        });
      } else {
        this.#changes.add(site, {
          level: "compatible",
          rule: "media-type-added",
          message: `${after?.mediaType} was added`,
          node: after,
        });
      }
    }
  }
}

const KINDS: Record<Content["kind"], string> = { value: "one value", stream: "a stream of items", binary: "bytes" };

function memberOf(node: { required: boolean } | undefined): Member | undefined {
  return node && { required: node.required, node };
}

function inPathOrder({ path, parameters }: Operation): Parameter[] {
  const position = (parameter: Parameter): number =>
    parameter.in === "path" ? path.indexOf(`{${parameter.name}}`) : path.length;
  return parameters.toSorted((a, b) => position(a) - position(b));
}

/** A charset never prevents a match. */
function keyOf({ mediaType }: Content): string {
  const { charset: _charset, ...parameters } = parseMediaType(mediaType)?.parameters ?? {};
  return essenceOf(mediaType) + canonical(parameters);
}

/** How a parameter is written, as far as that shows in the values that the old version allowed. */
function styleOf(parameter: Parameter, { api }: Side, old = parameter): string {
  const { mediaType, style, explode } = parameter;
  if (mediaType !== undefined) return essenceOf(mediaType);
  const { types = [] } = api.resolve(old.schema, "request");
  const hasParts = types.includes("object") || types.includes("array");
  if (!hasParts) return style === "label" || style === "matrix" ? style : "plain text";
  const explodeShows = style !== "deepObject" && (style !== "simple" || types.includes("object"));
  return explodeShows ? `${style} ${explode ? "with" : "without"} explode` : style;
}

function isSuccess(status: string): boolean {
  return /^[23]/.test(status);
}

function covering(status: string, responses: Response[]): Response | undefined {
  const response = forStatus(byStatus(responses), status);
  // Beside a declared success, the default stands for errors.
  const isForErrors = response?.status === "default" && responses.some((other) => isSuccess(other.status));
  return isForErrors && isSuccess(status) ? undefined : response;
}
