// Turns a plain schema into the text of its type, through openapi-typescript.
import { createRequire } from "node:module";
import type { GlobalContext, SchemaObject, transformSchemaObject } from "openapi-typescript";
import type TypeScript from "typescript";
import { key } from "../code.js";
import { NEVER, type Plain, type Tuple } from "./plain.js";
import { TypePrinter } from "./print.js";

export class Transformer {
  readonly #ts: typeof TypeScript;
  readonly #transform: typeof transformSchemaObject;
  readonly #comments = new WeakMap<TypeScript.Node, string>();
  readonly #tuples = new WeakMap<Tuple, TypeScript.TypeNode>();
  readonly #printer: TypePrinter;
  readonly #mutable: GlobalContext;
  readonly #readonly: GlobalContext;

  constructor() {
    // `import` would scan all of the compiler for its exports, and the library's index loads a linter that we do not
    // use. Together they take four times as long to load as this does.
    const require = createRequire(import.meta.url);
    const library = require.resolve("openapi-typescript/dist/transform/schema-object.cjs");
    const exported = require(library);
    this.#transform = exported.default ?? exported;
    this.#ts = createRequire(library)("typescript");
    this.#printer = new TypePrinter(this.#ts, this.#comments);
    this.#mutable = this.#context(false);
    this.#readonly = this.#context(true);
  }

  text(plain: Plain, readonlyArrays: boolean): string {
    return this.#printer.print(this.#node(plain, readonlyArrays ? this.#readonly : this.#mutable));
  }

  #node(plain: Plain, ctx: GlobalContext): TypeScript.TypeNode {
    return this.#transform(plain as SchemaObject, { ctx });
  }

  #context(immutable: boolean): GlobalContext {
    const { factory } = this.#ts;
    // Every option that is left out is off.
    const context: Partial<GlobalContext> = {
      immutable,
      discriminators: { objects: {}, refsHandled: [] },
      transform: (schema, { ctx }) => {
        const { "x-type": text, "x-tuple": tuple } = schema as Plain;
        if (text !== undefined) return factory.createTypeReferenceNode(text);
        return tuple && this.#tuple(tuple, ctx);
      },
      transformProperty: ({ questionToken, type }, schema) => {
        const { name = "", comment = "" } = (schema as Plain)["x-field"] ?? {};
        const property = factory.createPropertySignature(undefined, typeKey(name), questionToken, type);
        this.#comments.set(property, comment);
        return property;
      },
    };
    return context as GlobalContext;
  }

  /** The library's own tuples have neither optional items nor a rest. It asks twice for each property. */
  #tuple(tuple: Tuple, ctx: GlobalContext): TypeScript.TypeNode {
    const known = this.#tuples.get(tuple);
    if (known) return known;
    const { factory, SyntaxKind } = this.#ts;
    const items = tuple.items
      .map((item) => this.#node(item, ctx))
      .map((item, position) => (position < tuple.required ? item : factory.createOptionalTypeNode(item)));
    if (tuple.rest !== NEVER)
      items.push(factory.createRestTypeNode(factory.createArrayTypeNode(this.#node(tuple.rest, ctx))));
    const mutable = factory.createTupleTypeNode(items);
    const node = ctx.immutable ? factory.createTypeOperatorNode(SyntaxKind.ReadonlyKeyword, mutable) : mutable;
    this.#tuples.set(tuple, node);
    return node;
  }
}

/** A key of an object type, where `__proto__` is a name like any other. */
export function typeKey(name: string): string {
  return name === "__proto__" ? name : key(name);
}
