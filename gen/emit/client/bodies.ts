// Prints bodies.js and shapes.js, which a package loads only when a body is more than plain JSON.

import { childShapes, type Shape } from "../../../runtime/data/shape.js";
import { partFormats } from "../../../runtime/formats/multipart/formats.js";
import type { FormatName } from "../../../runtime/http/format-names.js";
import type { Api, Content, Direction } from "../../model/api.js";
import { camelCase, Namer } from "../../model/names.js";
import { shapeSearch } from "../../model/shape-search.js";
import { BANNER, Code, type Files, literal } from "../code.js";
import { ShapeTable } from "../shape-table.js";
import type { CoreUse } from "./core-files.js";
import { type Call, isJsonValue, type Reply } from "./plan.js";

/** The fields of an operation's descriptor that say when its codec is needed. */
export interface CodecFields {
  bodies?: Code;
  codedRequest?: true | Code | undefined;
  codedReply?: true | Code | undefined;
}

/** Formats that are the same whatever the schema, once bytes and 64-bit integers are seen to. */
const SELF_DESCRIBING: readonly FormatName[] = ["json", "cbor", "msgpack", "json-lines", "json-seq", "cbor-seq"];
const WRITTEN_BY_VALUE: readonly FormatName[] = [...SELF_DESCRIBING, "yaml", "form", "multipart", "text"];

// No shorter number is past 2^53.
const LONG_NUMBER = new Code("/[\\d.]{16}/");
const MOST_HIDDEN_NAMES = 12;

export class BodiesModule {
  readonly #api: Api;
  readonly #core: CoreUse;
  readonly #shapes = new ShapeTable();
  readonly #namer = new Namer();
  readonly #formats = new Set<FormatName>();
  readonly #declarations: string[] = [];
  readonly #holdsBigint = shapeSearch(({ type }) => type === "bigint");
  readonly #holdsInt64 = shapeSearch(({ type }) => type === "int64");
  readonly #isBeyondJson = shapeSearch(({ type }) => type === "bytes" || type === "bigint" || type === "file");
  readonly #hides = shapeSearch((shape) => shape.type === "object" && shape.hidden !== undefined);

  constructor(api: Api, core: CoreUse) {
    this.#api = api;
    this.#core = core;
  }

  add(call: Call): CodecFields {
    const received = call.replies.flatMap(({ content }) => content);
    const codedRequest = this.#codedRequest(call.takes);
    const codedReply = this.#codedReply(received);
    if (!codedRequest && !codedReply && [...call.takes, ...received].every(isJsonValue)) return {};

    const name = `${call.operation.name}Bodies`;
    const request = call.takes.map((content) => this.#content(content, "request", `${call.stem}Request`));
    const replies = byStatus(call, ({ content }) =>
      content.map((one) => this.#content(one, "response", `${call.stem}Reply`)),
    );
    const bodies = literal({
      formats: new Code("formats"),
      request: request.length > 0 ? request : undefined,
      replies,
    });
    this.#declarations.push(`export const ${name} = ${bodies};`);
    return { bodies: new Code(`async () => (await import("./bodies.js")).${name}`), codedRequest, codedReply };
  }

  /** What writes a parameter whose `content` is in a format that needs its codec and its shape. */
  parameterWriter(format: FormatName, shape: Shape, hint: string): Code {
    this.#formats.add(format);
    const name = this.#namer.claim(`${camelCase(hint)}Writer`);
    this.#declarations.push(
      [
        `export async function ${name}(value) {`,
        `  const { outgoing } = await import(${this.#core.module("client/bodies/outgoing")});`,
        `  const shape = shapes.${this.#shapes.add(shape, hint)};`,
        `  return (await formats.${format}()).encode(outgoing(value, shape), { shape });`,
        "}",
      ].join("\n"),
    );
    return new Code(`async (value) => (await import("./bodies.js")).${name}(value)`);
  }

  print(): Files {
    if (this.#declarations.length === 0) return new Map();
    const shapes = this.#shapes.print();
    const loaders = [...this.#formats].sort().map((format) => {
      const module = this.#core.module(format === "multipart" ? "client/bodies/multipart" : `formats/${format}/index`);
      return [format, new Code(`async () => (await import(${module})).${camelCase(format)}`)];
    });
    const imports = [BANNER];
    if (shapes) imports.push('import * as shapes from "./shapes.js";');
    const sections = [
      imports.join("\n"),
      `const formats = ${literal(Object.fromEntries(loaders))};`,
      ...this.#declarations,
    ];
    const files: Files = new Map([["bodies.js", `${sections.join("\n\n")}\n`]]);
    return shapes ? files.set("shapes.js", `${BANNER}\n${shapes}\n`) : files;
  }

  #content(content: Content, direction: Direction, hint: string): object {
    const { mediaType, kind, format, encoding } = content;
    if (kind === "binary") return { mediaType, kind };
    const inner = format === "multipart" ? Object.values(encoding ?? {}).flatMap(partFormats) : [];
    const formats = [format, ...inner].filter((name) => name !== undefined);
    for (const name of formats) if (name !== "json") this.#formats.add(name);
    const shape = this.#api.shapeOf(content.schema, direction);
    const needsShape = this.#needsShape(shape, formats, direction);
    return {
      mediaType,
      kind: kind === "value" ? undefined : kind,
      format,
      shape: needsShape ? new Code(`shapes.${this.#shapes.add(shape, hint)}`) : undefined,
      encoding: encoding && Object.keys(encoding).length > 0 ? encoding : undefined,
      bigint: (direction === "response" && this.#holdsBigint(shape)) || undefined,
    };
  }

  /** Shapes are most of what would be loaded, so a body has one only where it makes a difference. */
  #needsShape(shape: Shape, formats: readonly FormatName[], direction: Direction): boolean {
    if (direction === "request") {
      // Plain text writes bytes as they are, unless the shape asks for base64.
      const isBase64 = formats.includes("text") && this.#isBeyondJson(shape);
      return isBase64 || this.#hides(shape) || formats.some((name) => !WRITTEN_BY_VALUE.includes(name));
    }
    return (
      this.#isBeyondJson(shape) || this.#holdsInt64(shape) || formats.some((name) => !SELF_DESCRIBING.includes(name))
    );
  }

  #codedRequest(takes: readonly Content[]): true | Code | undefined {
    const shapes = takes.filter(isJsonValue).map(({ schema }) => this.#api.shapeOf(schema, "request"));
    const valueDecides = takes.some(
      ({ kind, format }) => kind !== "value" || format === "multipart" || format === "text",
    );
    if (valueDecides || shapes.some(this.#isBeyondJson)) return true;
    // A value that came from a reply holds `readOnly` properties, which must be taken out. Most values hold none.
    const names = this.#hiddenNames(shapes);
    if (names.length === 0) return undefined;
    const plain = names.length <= MOST_HIDDEN_NAMES && names.every((name) => /^[\w-]+$/.test(name));
    return plain ? new Code(`/"(${names.join("|")})":/`) : true;
  }

  #hiddenNames(roots: readonly Shape[]): string[] {
    const names = new Set<string>();
    const reached = new Set(roots.filter(this.#hides));
    for (const shape of reached) {
      if (shape.type === "object") for (const name of shape.hidden ?? []) names.add(name);
      if (names.size > MOST_HIDDEN_NAMES) break;
      for (const child of childShapes(shape)) if (this.#hides(child)) reached.add(child);
    }
    return [...names];
  }

  #codedReply(received: readonly Content[]): true | Code | undefined {
    const shapes = received.filter(isJsonValue).map(({ schema }) => this.#api.shapeOf(schema, "response"));
    // A download may be a JSON file, and must still arrive as bytes.
    if (received.some(({ kind }) => kind === "binary") || shapes.some(this.#isBeyondJson)) return true;
    return shapes.some(this.#holdsInt64) ? LONG_NUMBER : undefined;
  }
}

/** A table by status, in which an undeclared success finds the entry of the declared one. */
export function byStatus<Entry>({ replies, success }: Call, entryOf: (reply: Reply) => Entry): Record<string, Entry> {
  const keyOf = (reply: Reply): string => (reply === success && reply.status !== "default" ? "2XX" : reply.status);
  return Object.fromEntries(replies.map((reply) => [keyOf(reply), entryOf(reply)]));
}
