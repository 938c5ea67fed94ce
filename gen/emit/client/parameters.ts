// The descriptors of parameters, security schemes and reply headers.

import { branchesOf, itemShape, type Shape } from "../../../runtime/data/shape.js";
import type { Style } from "../../../runtime/http/content-context.js";
import { holdsHttpDate } from "../../../runtime/http/date.js";
import { formatOfType } from "../../../runtime/http/format-names.js";
import { allowsBlank } from "../../../runtime/http/styles/blanks.js";
import { layoutOf } from "../../../runtime/http/styles/layout.js";
import type { Parameter } from "../../load/reading/document.js";
import type { Api, Operation } from "../../model/api.js";
import { isStructure, parameterFormat } from "../../model/content.js";
import { Code, literal, quote } from "../code.js";
import { shapeOf } from "../shapes/index.js";
import { shapeSearch } from "../shapes/search.js";
import { beyondJsonSearch, type ContentPrinter } from "./contents.js";
import { GROUPS } from "./groups.js";
import type { Imports } from "./imports.js";

/** From the reader that takes the fewest texts for its own. */
const SCALAR_READERS: readonly (readonly [Shape["type"], string])[] = [
  ["number", "readNumber"],
  ["bigint", "readBigInt"],
  ["int64", "readInteger"],
  ["integer", "readInteger"],
  ["boolean", "readBoolean"],
  ["bytes", "readBase64"],
];

function usualStyle(place: Parameter["in"]): Style {
  return place === "query" || place === "cookie" ? "form" : "simple";
}

export class ParameterPrinter {
  readonly #api: Api;
  readonly #imports: Imports;
  readonly #contents: ContentPrinter;
  readonly #isBeyondJson = shapeSearch(({ type }) => type === "bytes" || type === "bigint");
  readonly #needsReviving = beyondJsonSearch();
  readonly #holdsBytes = shapeSearch(({ type }) => type === "bytes");

  constructor(api: Api, imports: Imports, contents: ContentPrinter) {
    this.#api = api;
    this.#imports = imports;
    this.#contents = contents;
  }

  parameters({ parameters, fixedQuery = [] }: Operation): object[] {
    // Where one parameter needs the full styles, they write the scalars too.
    const scalarsOnly = parameters.every((parameter) => !this.#isComposite(parameter));
    const fixed = fixedQuery.map(([name, value]) => {
      const pair = encodeURIComponent(name) + (value && `=${encodeURIComponent(value)}`);
      return { in: "query", name, style: new Code(`() => [${quote(pair)}]`) };
    });
    return [...fixed, ...parameters.map((parameter) => this.#parameter(parameter, scalarsOnly))];
  }

  #parameter(parameter: Parameter, scalarsOnly: boolean): object {
    const { name, mediaType } = parameter;
    const shape = shapeOf(this.#api.resolve(parameter.schema, "request"));
    const style = mediaType ? usualStyle(parameter.in) : parameter.style;
    const common = { in: GROUPS[parameter.in], name, style: this.#style(style, scalarsOnly) };
    if (mediaType)
      return { ...common, encode: this.#documentEscape(parameter), prepare: this.#document(parameter, shape) };
    const composite = this.#isComposite(parameter);
    const isHttpDate = parameter.in === "header" && holdsHttpDate(name);
    return {
      ...common,
      explode: (parameter.explode && composite && style !== "deepObject") || undefined,
      encode: this.#escape(parameter, composite),
      prepare: isHttpDate
        ? this.#imports.use("http/date", "asHttpDate")
        : (this.#base64(shape) ?? this.#emptyList(parameter, shape)),
      wildcard: parameter.wildcard,
    };
  }

  #base64(shape: Shape): Code | undefined {
    return this.#holdsBytes(shape) ? this.#imports.use("formats/form/write", "withBase64") : undefined;
  }

  /** A required list must not go missing for being empty, where the server reads empty text as no items. */
  #emptyList({ required, in: place, style, explode }: Parameter, shape: Shape): Code | undefined {
    if (!required || place === "path" || shape.type !== "array") return undefined;
    const isReadBack = layoutOf(style, explode, shape).layout === "list" || !allowsBlank(itemShape(shape, 0));
    return isReadBack ? this.#imports.use("http/styles/write", "emptyListAsText") : undefined;
  }

  /** Whether its style may meet a list or an object. With `content`, it meets only the finished text. */
  #isComposite({ schema, mediaType }: Parameter): boolean {
    const branches = mediaType ? [] : branchesOf(shapeOf(this.#api.resolve(schema, "request")));
    return branches.some(({ type }) => type === "array" || type === "object" || type === "any");
  }

  /** `undefined` for a scheme whose credential is not the client's to send. */
  scheme(name: string, scopes: readonly string[]): object | undefined {
    const scheme = this.#api.securitySchemes.get(name);
    if (!scheme || scheme.type === "mutualTLS") return undefined;
    if (scheme.type === "apiKey") {
      return {
        scheme: name,
        in: GROUPS[scheme.in],
        name: scheme.in === "header" ? scheme.name.toLowerCase() : scheme.name,
        style: this.#style(usualStyle(scheme.in), true),
        encode: scheme.in === "cookie" ? this.#imports.use("http/styles/escapes", "cookieText") : undefined,
      };
    }
    const kind = scheme.type === "http" ? scheme.scheme : "bearer";
    const style =
      kind === "basic" || kind === "bearer"
        ? this.#imports.use("client/credentials", kind)
        : new Code(
            `(_name, credential) => [${quote(`${(scheme.type === "http" && scheme.spelling) || kind} `)} + credential]`,
          );
    const tokenUrl =
      "flows" in scheme ? scheme.flows.find(({ name }) => name === "clientCredentials")?.urls.tokenUrl : undefined;
    const flow = tokenUrl !== undefined && { tokenUrl, scopes };
    return { scheme: name, in: "headers", name: "authorization", style, ...flow };
  }

  /** `table` holds, by status, what `headerReader` gave for each name. */
  headersReader(table: object): Code {
    return new Code(`(result) => ${this.#reader("readHeaders").text}(result, ${literal(table)})`);
  }

  /** `undefined` for a header that stays text. */
  headerReader({ name, schema, mediaType, explode }: Parameter): Code | undefined {
    const shape = shapeOf(this.#api.resolve(schema, "response"));
    if (formatOfType(mediaType) === "json") return this.#jsonReader(shape, name);
    if (mediaType) return "dateTime" in shape ? this.#scalarReader(shape) : undefined;
    const member = (of: Shape | undefined): Code => (of && this.#scalarReader(of)) ?? new Code("String");
    const composite = branchesOf(shape).find((branch) => branch.type === "array" || branch.type === "object");
    if (!composite) return this.#scalarReader(shape);
    if (composite.type === "array" && name === "set-cookie") return this.#reader("readCookies");
    if (composite.type === "array") {
      return new Code(`(text) => ${this.#reader("readList").text}(text, ${member(composite.items).text})`);
    }
    const fields = Object.fromEntries(Object.entries(composite.properties).map(([name, of]) => [name, member(of)]));
    const rest = member(composite.rest).text;
    return new Code(`(text) => ${this.#reader("readObject").text}(text, ${explode}, ${literal(fields)}, ${rest})`);
  }

  #scalarReader(shape: Shape): Code | undefined {
    const reader = SCALAR_READERS.find(([type]) => branchesOf(shape).some((branch) => branch.type === type));
    const read = reader && this.#reader(reader[1]);
    if (!branchesOf(shape).some((branch) => "dateTime" in branch)) return read;
    // As in `Retry-After`, a header may be a number or a date.
    const readDate = this.#reader("readDateTime");
    return read ? new Code(`(text) => ${readDate.text}(${read.text}(text))`) : readDate;
  }

  #jsonReader(shape: Shape, hint: string): Code {
    if (!this.#needsReviving(shape)) return this.#reader("readJsonText");
    const read = this.#reader("readShapedJsonText").text;
    return new Code(`(text) => ${read}(text, ${this.#contents.shape(shape, hint).text})`);
  }

  #escape({ in: place, style, allowReserved, wildcard }: Parameter, composite: boolean): Code | undefined {
    const escapeNamed = (name: string): Code => this.#imports.use("http/styles/escapes", name);
    if (style === "cookie") return escapeNamed("cookieText");
    if (wildcard) return escapeNamed("keepSlashes");
    if (!allowReserved || place === "header") return undefined;
    if (place !== "query") return escapeNamed("keepReservedInSegment");
    return escapeNamed(composite ? "keepReservedInMembers" : "keepReserved");
  }

  /** A form that is the whole query is already encoded. */
  #documentEscape({ in: place, mediaType = "" }: Parameter): Code | undefined {
    const format = formatOfType(mediaType);
    if (place === "querystring" && format === "form") return new Code("String");
    return place === "header" && format === "json" ? this.#imports.use("http/styles/escapes", "asciiJson") : undefined;
  }

  /** What writes a parameter that has `content`. */
  #document({ name, mediaType = "", encoding }: Parameter, shape: Shape): Code | undefined {
    const format = parameterFormat(mediaType, shape);
    if (format === "form") {
      const write = this.#imports.use("formats/form/write", "writeForm").text;
      return new Code(`(value) => ${write}(value, ${literal(encoding ?? {})})`);
    }
    if (format === "xml" || format === "csv") {
      const outgoing = this.#imports.use("client/bodies/outgoing", "outgoing").text;
      const [writer, known] = [this.#contents.format(format).text, this.#contents.shape(shape, name).text];
      return new Code(`(value) => ${writer}.encode(${outgoing}(value, ${known}), { shape: ${known} })`);
    }
    if (format !== "json" && !isStructure(shape)) return this.#base64(shape);
    // JSON text is YAML too.
    if (!this.#isBeyondJson(shape)) return new Code("JSON.stringify");
    return this.#imports.use("client/bodies/outgoing", "exactJson");
  }

  #style(style: Style, scalar: boolean): Code {
    const name = style === "cookie" ? "form" : style;
    if (scalar && (name === "simple" || name === "form"))
      return this.#imports.use("http/styles/write-scalar", `${name}Scalar`);
    return this.#imports.use(
      ["simple", "form", "deepObject"].includes(name) ? "http/styles/write" : "http/styles/write-rare",
      name,
    );
  }

  #reader(name: string): Code {
    return this.#imports.use("client/header-readers", name);
  }
}
