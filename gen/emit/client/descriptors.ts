// Prints descriptors.js: each operation as the plain data that the client core reads.
import type { Api, Content } from "../../model/api.js";
import { camelCase, Namer } from "../../model/names.js";
import { BANNER, Code, type Files, literal } from "../code.js";
import { BodiesModule, byStatus } from "./bodies.js";
import type { CoreUse } from "./core-files.js";
import { ParameterPrinter } from "./parameters.js";
import { type Call, isJsonValue } from "./plan.js";

export function descriptorName({ operation }: Call): string {
  return `${operation.name}Operation`;
}

export function emitDescriptors(api: Api, calls: readonly Call[], core: CoreUse): Files {
  const bodies = new BodiesModule(api, core);
  const printer = new ParameterPrinter(api, core, bodies);
  const constants = new Constants();
  const schemeOf = (name: string): Code[] => {
    const declared = api.securitySchemes.get(name);
    const scheme = declared && printer.scheme(name, declared);
    return scheme ? [constants.add(`${camelCase(name)}Scheme`, scheme)] : [];
  };

  const descriptors = calls.map((call) => {
    const { name, method, path, security } = call.operation;
    const requirements = security.map((requirement) => requirement.flatMap(({ scheme }) => schemeOf(scheme)));
    const descriptor = literal({
      name,
      method,
      path,
      baseUrl: constants.add("server", call.baseUrl),
      parameters: unlessEmpty(printer.parameters(call.operation)),
      security: unlessEmpty(requirements.filter((schemes) => schemes.length > 0)),
      takes: unlessEmpty(typesTaken(call.takes)),
      offers: unlessEmpty(typesOffered(call)),
      readHeaders: headerReaders(call, printer),
      ...bodies.add(call),
    });
    return `export const ${descriptorName(call)} = ${descriptor};`;
  });

  const sections = [[BANNER, ...printer.imports()].join("\n"), constants.print(), ...descriptors];
  return new Map([["descriptors.js", `${sections.filter(Boolean).join("\n\n")}\n`], ...bodies.print()]);
}

/** Values that several operations share, each declared once. */
class Constants {
  readonly #names = new Map<string, string>();
  readonly #namer = new Namer();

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

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** A request must name a concrete type, so JSON stands before a range that covers it. */
function typesTaken(takes: readonly Content[]): string[] {
  const types = takes.map(({ mediaType }) => mediaType);
  return takes[0] && isJsonValue(takes[0]) && types[0]?.includes("*") ? ["application/json", ...types] : types;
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
  const table = byStatus(call, ({ headers }) => {
    const readers = headers.map((header) => [header.name, printer.headerReader(header)]);
    return Object.fromEntries(readers.filter(([, reader]) => reader));
  });
  // An empty entry is needed only to hide the entry of its range, or the default.
  const reads = (status: string): boolean => Object.keys(table[status] ?? {}).length > 0;
  const needed = Object.entries(table).filter(([status]) => [status, `${status[0]}XX`, "default"].some(reads));
  return needed.length > 0 ? printer.headersReader(Object.fromEntries(needed)) : undefined;
}
