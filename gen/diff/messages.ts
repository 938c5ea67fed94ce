// Compares the parts of requests and responses: parameters, headers, bodies, media types and statuses.
import { encodingsOf } from "../../runtime/http/content-context.js";
import { isRange, matchMediaType, parseMediaType } from "../../runtime/http/media-type.js";
import { byStatus, forStatus } from "../../runtime/http/responses.js";
import type { Parameter } from "../load/reading/document.js";
import type { Content, Operation, Response } from "../model/api.js";
import { essenceOf } from "../model/content.js";
import {
  both,
  compareMember,
  type Finding,
  type Flow,
  levelOf,
  type Member,
  type Pair,
  pairUp,
  rolesOf,
  type Side,
} from "./change.js";
import type { Changes } from "./changes.js";
import { exampleOf, type Message, mayBeUnwritten } from "./example-message.js";
import { type Site, within } from "./graph.js";
import { compareParameter } from "./parameters.js";
import { canonical } from "./sameness.js";

export class MessageComparer {
  readonly #sides: Pair<Side>;
  readonly #changes: Changes;

  constructor(sides: Pair<Side>, changes: Changes) {
    this.#sides = sides;
    this.#changes = changes;
  }

  request(site: Site, operations: Pair<Operation>, flow: Flow): void {
    const messages = this.#messages(operations, flow, (operation) => ({
      parameters: inPathOrder(operation),
      body: operation.requestBody?.required ? operation.requestBody.content[0] : undefined,
    }));
    const compared = { site, messages, flow };
    this.#parameters(compared, "parameter");
    const bodies = both(operations, ({ requestBody }) => requestBody);
    this.#member(compared, compareMember("body", "request body", both(bodies, memberOf), flow));
    const { before, after } = bodies;
    if (before && after)
      this.#content(
        { ...compared, site: within(site, "request body", after) },
        { before: before.content, after: after.content },
      );
  }

  responses(site: Site, responses: Pair<Response[]>, flow: Flow): void {
    for (const { before, after } of pairUp(responses, ({ status }) => status)) {
      const status = (before ?? after)?.status ?? "";
      // A status that one version lacks may there be covered by a range or the default.
      const [was, now] = [before ?? covering(status, responses.before), after ?? covering(status, responses.after)];
      if (!before) {
        const level = levelOf({ wider: isSuccess(status) && !was }, flow);
        this.#changes.add(site, {
          level,
          rule: "status-added",
          message: `the response ${status} was added`,
          node: after,
        });
      } else if (!after) {
        const isLast = !responses.after.some((response) => isSuccess(response.status));
        const level = !isSuccess(status) || now ? "compatible" : isLast || flow.sent ? "breaking" : "warning";
        this.#changes.add(site, {
          level,
          rule: "status-removed",
          message: `the response ${status} was removed`,
          node: before,
        });
      }
      if (!was || !now) continue;
      const messages = this.#messages({ before: was, after: now }, flow, ({ headers, content }) => ({
        status: statusWithin(status, [...responses.before, ...responses.after]),
        parameters: headers,
        body: content[0],
      }));
      const compared = { site: within(site, `response ${status}`, now), messages, flow };
      this.#parameters(compared, "header");
      this.#content(compared, { before: was.content, after: now.content });
      if (!flow.sent) this.#changes.add(compared.site, ...compareOffers({ before: was.content, after: now.content }));
    }
  }

  #messages<Holder>(
    { before, after }: Pair<Holder>,
    { direction }: Flow,
    partsOf: (holder: Holder) => Omit<Message, "api" | "direction">,
  ): Pair<Message> {
    return {
      before: { api: this.#sides.before.api, direction, ...partsOf(before) },
      after: { api: this.#sides.after.api, direction, ...partsOf(after) },
    };
  }

  /** The smallest message lacks whatever only the other version requires. */
  #member({ site, messages, flow }: Compared, finding: Finding | undefined, isExcused = false): void {
    const isMissing = finding?.level === "breaking" && finding.cause?.keyword === "required" && !isExcused;
    if (finding)
      this.#changes.add(site, {
        ...finding,
        example: isMissing ? exampleOf(rolesOf(messages, flow).source) : undefined,
      });
  }

  #parameters(compared: Compared, kind: "parameter" | "header"): void {
    const { site, messages, flow } = compared;
    const inPath = both(messages, ({ parameters }) => parameters.filter((parameter) => parameter.in === "path"));
    const others = both(messages, ({ parameters }) => parameters.filter((parameter) => parameter.in !== "path"));
    for (const { before, after } of [
      ...pairUp(inPath, () => "by position"),
      ...pairUp(others, (each) => `${each.in} ${each.name}`),
    ]) {
      const { name, in: location } = after ?? before ?? {};
      const label = `${kind === "header" ? "" : `${location} `}${kind} ${JSON.stringify(name)}`;
      const finding = compareMember(kind, label, both({ before, after }, memberOf), flow);
      this.#member(compared, finding, flow.sent && after !== undefined && mayBeUnwritten(after, messages.after));
      if (!before || !after) continue;
      this.#changes.add(within(site, label, after), ...compareParameter({ before, after }, messages.before, flow));
      this.#changes.addSchemas(within(site, label, after), messages, { before, after }, flow);
    }
  }

  #content({ site, messages, flow }: Compared, content: Pair<Content[]>): void {
    for (const { before, after } of pairUp(content, keyOf)) {
      // A type that one version lacks may there fall under a range.
      const was = before ?? (flow.sent ? undefined : rangeFor(after, content.before));
      const now = after ?? rangeFor(before, content.after);
      if (!before && after) {
        // Consumers ask for the types that they know, unless the reply is a range and so may be of any type in it.
        const widened = content.before.find(
          (old) =>
            !flow.sent && !was && rangeFor(old, [after]) && !content.after.some((kept) => keyOf(kept) === keyOf(old)),
        );
        this.#changes.add(
          site,
          widened
            ? {
                level: "breaking",
                rule: "media-type-widened",
                message: `the reply may now be of any type in ${after.mediaType}`,
                node: after,
              }
            : { level: "compatible", rule: "media-type-added", message: `${after.mediaType} was added`, node: after },
        );
      }
      if (before && !now)
        this.#changes.add(site, {
          level: "breaking",
          rule: "media-type-removed",
          message: `${before.mediaType} was removed`,
          node: before,
        });
      if (!was || !now) continue;
      if (was.kind !== now.kind && before && after) {
        const message = `${now.mediaType} is now ${KINDS[now.kind]}, and was ${KINDS[was.kind]}`;
        this.#changes.add(site, { level: "breaking", rule: "body-kind-changed", message, node: now });
      } else this.#changes.addSchemas({ ...site, node: now }, messages, { before: was, after: now }, flow);
      if (canonical(encodingsOf(was)) !== canonical(encodingsOf(now))) {
        const message = `the fields of ${now.mediaType} are encoded differently`;
        this.#changes.add(site, { level: "warning", rule: "encoding-changed", message, node: now });
      }
    }
  }
}

/** One request or reply, in both versions. */
interface Compared {
  site: Site;
  messages: Pair<Message>;
  flow: Flow;
}

const KINDS: Record<Content["kind"], string> = { value: "one value", stream: "a stream of items", binary: "bytes" };

function memberOf(node: Omit<Member, "node"> | undefined): Member | undefined {
  return node && { ...node, node };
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

function rangeFor(content: Content | undefined, others: Content[]): Content | undefined {
  const ranges = others.filter(({ mediaType }) => isRange(mediaType));
  return content && matchMediaType(ranges, content.mediaType);
}

function compareOffers({ before: [was], after }: Pair<Content[]>): Finding[] {
  const [now] = after;
  if (!was || !now || keyOf(was) === keyOf(now) || !after.some((other) => keyOf(other) === keyOf(was))) return [];
  const message = `callers that accept anything now get ${now.mediaType} instead of ${was.mediaType}`;
  return [{ level: "warning", rule: "first-media-type-changed", message, node: now }];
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

/** For a range or the default, a status that has no response of its own. */
function statusWithin(key: string, responses: Response[]): number {
  const isDeclared = (status: string): boolean => status !== key && responses.some((one) => one.status === status);
  const starts = key === "default" ? [500, 400, 300, 200] : [Number(key.replace("XX", "00"))];
  let status = starts.find((start) => !isDeclared(`${start / 100}XX`) || key !== "default") ?? 500;
  while (isDeclared(String(status))) status++;
  return status;
}
