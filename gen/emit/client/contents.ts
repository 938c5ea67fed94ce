// The descriptors of bodies: for each declared media type, what reads or writes it, and what that must know.
import { branchesOf, type Shape } from "../../../runtime/data/shape.js";
import { partFormats } from "../../../runtime/formats/multipart/formats.js";
import { encodingsOf } from "../../../runtime/http/content-context.js";
import { type FormatName, isSequenceFormat } from "../../../runtime/http/format-names.js";
import { isRange } from "../../../runtime/http/media-type.js";
import type { Api, Content, Direction } from "../../model/api.js";
import { essenceOf } from "../../model/content.js";
import { camelCase } from "../../model/names.js";
import type { Code } from "../code.js";
import { shapeOf } from "../shapes/index.js";
import { shapeSearch } from "../shapes/search.js";
import type { Imports } from "./imports.js";
import { type Call, isJsonValue, type Reply } from "./plan.js";
import type { Tables } from "./tables.js";

/** The fields of the runtime's `RequestContent` or `ReplyContent`. */
export type ContentFields = { mediaType: string; shape?: Code | undefined } & Record<string, unknown>;

/** Formats that are the same whatever the schema, once bytes and 64-bit integers are seen to. */
const SELF_DESCRIBING: readonly FormatName[] = ["json", "cbor", "msgpack", "json-lines", "json-seq", "cbor-seq"];
const WRITTEN_BY_VALUE: readonly FormatName[] = [...SELF_DESCRIBING, "yaml", "form", "text"];
const JSON_TYPE = "application/json";
const LARGEST_READ_ONLY_TREE = 40;

/** Makes a test of whether a shape holds values that `JSON.parse` does not make. */
export function beyondJsonSearch(): (shape: Shape) => boolean {
  return shapeSearch((shape) => ["bytes", "bigint", "file"].includes(shape.type) || "dateTime" in shape);
}

export class ContentPrinter {
  readonly #api: Api;
  readonly #imports: Imports;
  readonly #tables: Pick<Tables, "shape">;
  /** Bodies have been cut as replies are, as those of webhooks are, and may hold bytes and `bigint`s anywhere. */
  readonly #isPruned: boolean;
  readonly #holdsBigint = shapeSearch(({ type }) => type === "bigint");
  readonly #holdsInt64 = shapeSearch(({ type }) => type === "int64");
  readonly #isBeyondJson = beyondJsonSearch();
  readonly #hides = shapeSearch((shape) => shape.type === "object" && shape.hidden !== undefined);

  constructor(api: Api, imports: Imports, tables: Pick<Tables, "shape">, isPruned = false) {
    this.#isPruned = isPruned;
    this.#api = api;
    this.#imports = imports;
    this.#tables = tables;
  }

  request({ takes, stem }: Call): { takes: ContentFields[]; chooseType: Code | undefined } {
    const kinds = takes.map(kindOf);
    const valueDecides = takes.some(
      (content, index) =>
        (isRange(essenceOf(content.mediaType)) && !isJsonValue(content)) || (takes.length > 1 && kinds[index]),
    );
    return {
      takes: takes.flatMap((content, index) => {
        const fields = {
          ...this.#sent(content, `${stem}Request`, kinds.includes("multipart")),
          kind: valueDecides ? kinds[index] : undefined,
        };
        if (!isOpen(content)) return fields;
        const open = {
          mediaType: content.mediaType,
          open: true,
          write: this.#writer("writeAsIs"),
          shape: fields.shape,
        };
        return isJsonValue(content) ? [{ ...fields, mediaType: JSON_TYPE }, open] : open;
      }),
      chooseType: valueDecides ? this.#imports.use("client/bodies/choose-type", "chooseType") : undefined,
    };
  }

  reply({ status, content: declared }: Reply, { stem }: Call): ContentFields[] {
    // A download is often labelled with the file's own type, whatever the document says.
    if (status.startsWith("2") && declared.length > 0 && declared.every(({ kind }) => kind === "binary"))
      return [{ mediaType: "*/*", read: this.#reader("readDownload") }];
    return declared.flatMap((content) => {
      const fields = this.#received(content, `${stem}Reply`);
      if (!isOpen(content)) return fields;
      const open = { mediaType: content.mediaType, open: true, shape: fields.shape, bigint: fields.bigint };
      return isJsonValue(content) ? [{ ...fields, mediaType: JSON_TYPE }, open] : open;
    });
  }

  /** What reads and writes each of the API's formats where the document does not declare it: under a range, say. */
  formats(calls: readonly Call[]): object {
    const contents = calls.flatMap(({ takes, replies }) => [...takes, ...replies.flatMap(({ content }) => content)]);
    const names = new Set(contents.flatMap(({ kind, format }) => (kind !== "binary" && format) || []));
    const entries = [...names].sort().flatMap((name) => {
      if (name === "json" || name === "multipart") return [];
      const [read, write] = this.#functionsFor(name);
      return [[name, { format: this.format(name), read: name === "text" ? undefined : read(), write: write() }]];
    });
    return { json: { write: this.#imports.use("client/write-json", "writeJson") }, ...Object.fromEntries(entries) };
  }

  format(name: FormatName): Code {
    return this.#imports.use(`formats/${name}/index`, camelCase(name), `${camelCase(name)}Format`);
  }

  shape(shape: Shape, hint: string): Code {
    return this.#tables.shape(shape, hint);
  }

  #sent(content: Content, hint: string, mayHoldFiles: boolean): ContentFields {
    const { mediaType, kind, format } = content;
    if (kind === "binary" || (!format && !isJsonValue(content))) return { mediaType, write: this.#writer("writeAsIs") };
    const shape = shapeOf(this.#api.resolve(content.schema, "request"));
    const isJson = !format || format === "json";
    if (isJson && this.#isPruned) return { mediaType, write: this.#writer("writeShapedJson") };
    if (isJson && !mayHoldFiles && !this.#isBeyondJson(shape)) {
      const writer = (name: string): Code => this.#imports.use("client/write-json", name);
      if (!this.#hides(shape)) return { mediaType, write: writer("writeJson") };
      const readOnly = this.#readOnlyTree(shape);
      if (readOnly) return { mediaType, write: writer("writeJsonWithoutReadOnly"), readOnly };
    }
    const fields = this.#context(content, "request", hint);
    if (isJson) return { mediaType, write: this.#writer("writeShapedJson"), ...fields };
    const formWriter = (name: string): Code => this.#imports.use("client/bodies/write-forms", name);
    if (format === "multipart" && kind === "stream")
      return {
        mediaType,
        write: this.#imports.use("client/bodies/multipart-items", "writeMultipartStream"),
        ...fields,
      };
    if (format === "multipart") return { mediaType, write: formWriter("writeMultipartBody"), ...fields };
    if (format === "form")
      return { mediaType, write: formWriter(fields.shape ? "writeShapedFormBody" : "writeFormBody"), ...fields };
    return { mediaType, write: this.#functionsFor(format)[1](), format: this.format(format), ...fields };
  }

  #received(content: Content, hint: string): ContentFields {
    const { mediaType, kind, format } = content;
    if (kind === "binary") return { mediaType, read: this.#reader("readDownload") };
    if (!format && !isJsonValue(content))
      return { mediaType, read: mediaType.startsWith("text/") ? undefined : this.#reader("readAsIs") };
    const shape = shapeOf(this.#api.resolve(content.schema, "response"));
    if (format === "text" && shape.type === "string" && !this.#isBeyondJson(shape))
      return { mediaType, read: this.#reader("readString") };
    const fields = { ...this.#context(content, "response", hint), bigint: this.#holdsBigint(shape) || undefined };
    if (!format || format === "json") return { mediaType, read: this.#jsonReader(shape), ...fields };
    if (format === "multipart" && kind === "stream") {
      const items = this.#imports.use("client/bodies/multipart-items", "multipartItems");
      return { mediaType, read: this.#imports.use("client/bodies/items", "readItems"), format: items, ...fields };
    }
    if (format === "multipart") return { mediaType, read: this.#reader("readMultipartBody"), ...fields };
    return { mediaType, read: this.#functionsFor(format)[0](), format: this.format(format), ...fields };
  }

  #jsonReader(shape: Shape): Code | undefined {
    if (this.#isBeyondJson(shape)) return this.#reader("readShapedJson");
    // Where a string is a valid body, a reply that is labelled as text is taken at its word.
    const admitsText = branchesOf(shape).some(({ type }) => type === "string" || type === "any");
    return admitsText ? undefined : this.#imports.use("client/reply-body", "readJson");
  }

  #functionsFor(name: FormatName): [read: () => Code, write: () => Code] {
    return isSequenceFormat(name)
      ? [() => this.#imports.use("client/bodies/items", "readItems"), () => this.#writer("writeItems")]
      : [() => this.#reader("readValue"), () => this.#writer("writeValue")];
  }

  #context(content: Content, direction: Direction, hint: string): Omit<ContentFields, "mediaType"> & { shape?: Code } {
    const { format = "json" } = content;
    const shape = shapeOf(this.#api.resolve(content.schema, direction));
    return {
      shape: this.#needsShape(shape, format, direction) ? this.shape(shape, hint) : undefined,
      ...this.encodings(content),
    };
  }

  /** How the fields of a form or the parts of a multipart body are written. */
  encodings(content: Content): object {
    const { format, encoding = {} } = content;
    const parts = format === "multipart" ? partFormats(content) : [];
    return {
      ...encodingsOf(content),
      encoding: Object.keys(encoding).length > 0 ? encoding : undefined,
      formats: parts.length > 0 ? Object.fromEntries(parts.map((name) => [name, this.format(name)])) : undefined,
    };
  }

  /** Shapes are most of what would be loaded, so a body has one only where it makes a difference. */
  #needsShape(shape: Shape, format: FormatName, direction: Direction): boolean {
    if (direction === "response")
      return (
        this.#isBeyondJson(shape) || (format !== "json" && this.#holdsInt64(shape)) || !SELF_DESCRIBING.includes(format)
      );
    // Plain text writes bytes as they are, unless the shape asks for base64.
    return (format === "text" && this.#isBeyondJson(shape)) || this.#hides(shape) || !WRITTEN_BY_VALUE.includes(format);
  }

  /** `undefined` where only a shape can say where they are: under a choice of branches, in a map, or in a cycle. */
  #readOnlyTree(root: Shape): object | undefined {
    let visits = 0;
    const treeOf = (declared: Shape): object | undefined => {
      const [shape, ...others] = branchesOf(declared).filter(({ type }) => type === "object" || type === "array");
      if (!shape || others.length > 0 || ++visits > LARGEST_READ_ONLY_TREE) return undefined;
      if (shape.type === "array") return shape.prefix ? undefined : treeOf(shape.items);
      if (shape.type !== "object" || shape.patterns || (shape.rest && this.#hides(shape.rest))) return undefined;
      const holders = Object.entries(shape.properties).filter(([, property]) => this.#hides(property));
      const inner = holders.map(([name, property]) => [name, treeOf(property)]);
      if (inner.some(([, tree]) => !tree)) return undefined;
      return Object.fromEntries([...(shape.hidden ?? []).map((name) => [name, true]), ...inner]);
    };
    return treeOf(root);
  }

  #reader(name: string): Code {
    return this.#imports.use("client/bodies/read", name);
  }

  #writer(name: string): Code {
    return this.#imports.use("client/bodies/write", name);
  }
}

/** Under a range, the message's own type decides the format of a value. */
function isOpen({ kind, format, mediaType }: Content): boolean {
  return kind === "value" && !format && isRange(essenceOf(mediaType));
}

function kindOf({ kind, format }: Content): string | undefined {
  if (kind !== "value") return kind;
  return format === "text" || format === "form" || format === "multipart" ? format : undefined;
}
