// Prints webhooks.ts. A sender is a client of the API that the receiver serves, so the client's printers do the work.
import type { Shape } from "../../../runtime/data/shape.js";
import type { Api } from "../../model/api.js";
import { Namer } from "../../model/names.js";
import { receiversApi } from "../../model/webhooks.js";
import { callTypes } from "../client/call-types.js";
import { DescriptorPrinter, unlessEmpty } from "../client/descriptors.js";
import { Imports } from "../client/imports.js";
import { type Call, planCalls } from "../client/plan.js";
import { commentOn } from "../client/signatures.js";
import { Code, type Files, type ImportExtension, list, literal, relativeImport } from "../code.js";
import { shapeOf } from "../shapes/index.js";
import { ShapeTable } from "../shapes/table.js";
import { objectType, typeKey } from "../types/index.js";
import { receiversTypes } from "../types/webhooks.js";
import { ValidatorModule } from "../validators/index.js";
import { moduleOf, shapesModule, siblingImport, usesModule } from "./modules.js";

const RUNTIME = "specwire/generated/webhooks";

/** The sender has tables of its own, so that a bundle without it has none of them. */
export function emitSender(api: Api, extension: ImportExtension): Files {
  const validators = new ValidatorModule();
  const shapes = new ShapeTable({
    language: "typescript",
    validatorOf(schema, hint) {
      const name = validators.add(schema, hint);
      return name && `webhookValidators.${name}`;
    },
  });
  const receiver = receiversApi(api);
  const calls = planCalls(receiver, () => {});
  const imports = new Imports(specifierOf);
  const body = [...senderTypes(api, calls), senderCode(receiver, calls, imports, shapes)].join("\n\n");
  const head = [
    `import type * as core from "${RUNTIME}";`,
    ...imports.print(),
    usesModule(body, "schemas") ? `import type * as schemas from ${relativeImport("./schemas", extension)};` : "",
    siblingImport("webhook-shapes", body, extension),
  ];
  return new Map([
    ["webhooks.ts", moduleOf(head, body)],
    ["webhook-shapes.ts", shapesModule(shapes.print(), extension)],
    ["webhook-validators.ts", validators.print()],
  ]);
}

function senderCode(receiver: Api, calls: readonly Call[], imports: Imports, shapes: ShapeTable): string {
  const shape = (of: Shape, hint: string): Code => new Code(`webhookShapes.${shapes.add(of, hint)}`);
  const descriptors = new DescriptorPrinter(receiver, imports, { shape }, { isPruned: true });
  const definitionOf = (call: Call): object => ({
    ...descriptors.describe(call),
    path: undefined,
    baseUrl: undefined,
    url: call.operation.callbackUrl,
    payloads: unlessEmpty(
      call.takes.map(({ mediaType, kind, schema }) => ({
        mediaType,
        shape:
          kind === "binary" ? undefined : shape(shapeOf(receiver.resolve(schema, "request")), `${call.stem}Payload`),
        stream: kind === "stream" || undefined,
      })),
    ),
  });
  return `const definitions: core.WebhookDefinition[] = ${literal(calls.map(definitionOf))};

/** Makes a sender for each webhook and callback. The options apply to every message. */
export function createWebhooks(options?: core.SenderOptions): Webhooks {
  return ${imports.use("webhooks/send/sender", "bindWebhooks").text}(definitions, options) as Webhooks;
}`;
}

function senderTypes(api: Api, calls: readonly Call[]): string[] {
  const namer = new Namer(["Webhooks"]);
  const typed = calls.map((call) => ({
    ...call,
    ...callTypes(call, receiversTypes(api), (name) => namer.claim(name)),
  }));
  const senders = typed.map((call) => {
    const { name, callbackUrl } = call.operation;
    const args = `args${call.argsRequired ? "" : "?"}: ${call.argsName}`;
    const signature = `${list("(", ["url: string | URL", args, "options?: core.MessageOptions"], ")")} => Promise<${call.resultName}>`;
    const type = callbackUrl === undefined ? signature : `core.WithCallbackUrl & (${signature})`;
    return `${commentOn(call)}${typeKey(name)}: ${type}`;
  });
  return [`export interface Webhooks ${objectType(senders)}`, ...typed.map(({ declarations }) => declarations)];
}

/** A format may need a library, so each has an entry point of its own. */
function specifierOf(path: string): string {
  const format = /^formats\/(.+)\/index$/.exec(path)?.[1];
  return format ? `specwire/generated/codecs/${format}` : RUNTIME;
}
