// Prints descriptors.js: each operation as the plain data that the client core reads.
import { ANY_METHOD } from "../../../runtime/definition.js";
import type { SecurityRequirement } from "../../load/reading/document.js";
import type { Api, Content } from "../../model/api.js";
import { essenceOf } from "../../model/content.js";
import { camelCase, Namer } from "../../model/names.js";
import { BANNER, Code, literal } from "../code.js";
import { type ContentFields, ContentPrinter } from "./contents.js";
import { Imports } from "./imports.js";
import { ParameterPrinter } from "./parameters.js";
import type { Call, Reply } from "./plan.js";
import { importsOfTables, type Tables } from "./tables.js";

/** For a module that has `import * as descriptors`. */
export function descriptorOf({ operation }: Call, kind: "Operation" | "Paging" = "Operation"): string {
  return `descriptors.${operation.name}${kind}`;
}

export const IMPORT_DESCRIPTORS = 'import * as descriptors from "./descriptors.js";';

export function descriptorsModule(api: Api, calls: readonly Call[], tables: Tables): string {
  const imports = new Imports();
  const constants = new Constants();
  const printer = new DescriptorPrinter(api, imports, tables, { constants });
  const descriptors = calls.flatMap((call) => {
    const { name } = call.operation;
    const paging = call.paging ? [`export const ${name}Paging = ${literal(call.paging)};`] : [];
    return [`export const ${name}Operation = ${literal(printer.describe(call))};`, ...paging];
  });
  const formats = `export const formats = ${literal(printer.contents.formats(calls))};`;

  const body = [constants.print(), ...descriptors, formats].filter(Boolean).join("\n\n");
  return `${[BANNER, ...imports.print(), ...importsOfTables(body)].join("\n")}\n\n${body}\n`;
}

interface PrinterOptions {
  /** Where values that several operations share are declared. Without it, each is printed in place. */
  constants?: Constants;
  isPruned?: boolean;
}

export class DescriptorPrinter {
  readonly contents: ContentPrinter;
  readonly #parameters: ParameterPrinter;
  readonly #imports: Imports;
  readonly #constants: Constants | undefined;

  constructor(api: Api, imports: Imports, tables: Pick<Tables, "shape">, { constants, isPruned }: PrinterOptions = {}) {
    this.contents = new ContentPrinter(api, imports, tables, isPruned);
    this.#parameters = new ParameterPrinter(api, imports, this.contents);
    this.#imports = imports;
    this.#constants = constants;
  }

  /** The fields of the runtime's `Operation`. */
  describe(call: Call): Record<string, unknown> {
    const { name, method, path, security } = call.operation;
    const { takes, chooseType } = this.contents.request(call);
    return {
      name,
      ...(method === ANY_METHOD ? { method: "GET", anyMethod: true } : { method }),
      path,
      baseUrl: this.#share("server", call.baseUrl),
      parameters: unlessEmpty(this.#parameters.parameters(call.operation)),
      security: unlessEmpty(security.map((one) => this.#schemes(one)).filter((schemes) => schemes.length > 0)),
      idempotency: call.idempotencyKey && this.#imports.use("client/idempotency", "addIdempotencyKey"),
      takes: unlessEmpty(takes.map((content) => this.#content(content, "Body"))),
      chooseType,
      offers: unlessEmpty(typesOffered(call)),
      replies: tableOf(call, (reply) =>
        this.contents.reply(reply, call).map((content) => this.#content(content, "Reply")),
      ),
      matcher: hasOnlyJson(call) ? undefined : this.#imports.use("client/content", "anyTypes"),
      readHeaders: headerReaders(call, this.#parameters),
    };
  }

  #share(hint: string, value: unknown): unknown {
    return this.#constants?.add(hint, value) ?? value;
  }

  #schemes(requirement: SecurityRequirement): unknown[] {
    return requirement.flatMap(({ scheme: name, scopes }) => {
      const scheme = this.#parameters.scheme(name, scopes);
      return scheme ? [this.#share(`${camelCase(name)}Scheme`, scheme)] : [];
    });
  }

  #content(content: ContentFields, suffix: "Body" | "Reply"): unknown {
    const subtype = essenceOf(content.mediaType)
      .replace(/.*\/(x-)?/, "")
      .replace("*", "any");
    return content.shape || content.encoding || content.readOnly
      ? content
      : this.#share(camelCase(subtype) + suffix, content);
  }
}

/** Values that several operations share, each declared once. */
export class Constants {
  readonly #names = new Map<string, string>();
  // A media type could be spelt so that its constant would hide one of these imports.
  readonly #namer = new Namer(["writeFormBody", "writeShapedFormBody", "writeMultipartBody", "readMultipartBody"]);

  add(hint: string, value: unknown): Code {
    const text = literal(value);
    const name = this.#names.get(text) ?? this.#namer.claim(hint);
    this.#names.set(text, name);
    return new Code(name);
  }

  print(): string {
    return [...this.#names].map(([text, name]) => `const ${name} = ${text};`).join("\n");
  }
}

export function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** A table by status, in which an undeclared success finds the entry of the declared one. */
export function tableOf<Entry>({ replies, success }: Call, entryOf: (reply: Reply) => Entry): Record<string, Entry> {
  const keyOf = (reply: Reply): string => (reply === success && reply.status !== "default" ? "2XX" : reply.status);
  return Object.fromEntries(replies.map((reply) => [keyOf(reply), entryOf(reply)]));
}

function hasOnlyJson({ takes, replies }: Call): boolean {
  const bodies = [takes, ...replies.map(({ content }) => content)];
  return bodies.every(
    (content) => content.length < 2 && content.every(({ kind, format }) => kind === "value" && format === "json"),
  );
}

function typesOffered({ replies, success }: Call): string[] {
  const successes = replies.filter((reply) => reply === success || reply.status.startsWith("2"));
  const offers = successes.flatMap(({ content }) => content);
  // A stored file has the type that it has, so by default any of them is welcome.
  const files = offers[0]?.kind === "binary" ? offers.filter(({ kind }) => kind === "binary") : [];
  const typesOf = (content: Content[]): string[] => [...new Set(content.map(({ mediaType }) => mediaType))];
  return [...(typesOf(files).length > 1 ? [typesOf(files).join(", ")] : []), ...typesOf(offers)];
}

function headerReaders(call: Call, printer: ParameterPrinter): Code | undefined {
  const table = tableOf(call, ({ headers }) => {
    const readers = headers.map((header) => [header.name, printer.headerReader(header)]);
    return Object.fromEntries(readers.filter(([, reader]) => reader));
  });
  // An empty entry is needed only to hide the entry of its range, or the default.
  const reads = (status: string): boolean => Object.keys(table[status] ?? {}).length > 0;
  const needed = Object.entries(table).filter(([status]) => [status, `${status[0]}XX`, "default"].some(reads));
  return needed.length > 0 ? printer.headersReader(Object.fromEntries(needed)) : undefined;
}
