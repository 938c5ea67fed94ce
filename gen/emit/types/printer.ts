// The TypeScript type of a resolved schema, in one view.
import type { JsonType } from "../../load/reading/document.js";
import { hasType } from "../../load/schemas/values.js";
import { includesType } from "../../model/schema/allowed.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { list, literal, quote } from "../code.js";
import { fieldsOf, isScalar, refinedForms } from "./fields.js";
import { objectPart } from "./objects.js";
import { atom, intersection, labelled, operand, print, type Type, typeKey, UNKNOWN, union } from "./syntax.js";
import { isDate, isInherited, type View, type ViewNames } from "./views.js";

/** How the module that a type is printed in spells the names that it uses. */
export interface Scope {
  schema(identifier: string): string;
  global(identifier: string): string;
}

/** How React Native describes a file to upload. */
const NATIVE_FILE = atom("{ uri: string; name: string; type: string }");

// A copy of a named schema may need further copies inside it. Without a limit, that is exponential.
const MOST_NESTED_COPIES = 2;

export class TypePrinter {
  readonly view: View;
  readonly #names: ViewNames;
  readonly #scope: Scope;
  readonly #unfinished = new Set<Resolved>();
  #nestedCopies = 0;

  constructor(names: ViewNames, view: View, scope: Scope) {
    this.view = view;
    this.#names = names;
    this.#scope = scope;
  }

  typeOf(schema: Resolved): Type {
    if (schema.name === undefined) return this.definitionOf(schema);
    // Naming the received type too lets the compiler accept a value of that type without looking inside it.
    const isShortcut = this.view.side === "sender" && this.#names.isDeep(schema.name);
    return union([isShortcut ? this.nameOf(schema, { ...this.view, side: "receiver" }) : [], this.nameOf(schema)]);
  }

  nameOf({ name = "" }: Resolved, view: View = this.view): Type {
    return atom(this.#scope.schema(this.#names.nameOf(name, view)));
  }

  /** The type written out, even where the schema has a name. */
  definitionOf(schema: Resolved): Type {
    if (schema.reference) return this.typeOf(schema.reference);
    if (!schema.types) return UNKNOWN;
    // Merging recursive schemas can make a cycle with no name in it.
    if (this.#unfinished.has(schema)) return intersection(schema.bases.map((base) => this.nameOf(base)));
    this.#unfinished.add(schema);
    const type = this.#written(schema, schema.types);
    this.#unfinished.delete(schema);
    return type;
  }

  /** Whether a part of a named schema may be written out again here. */
  get mayCopy(): boolean {
    return this.#nestedCopies < MOST_NESTED_COPIES;
  }

  /** The type of a schema that is also written out elsewhere, or `unknown` where copies are nested too deep. */
  copyOf(schema: Resolved): Type {
    if (!this.mayCopy && !schema.reference && !isScalar(schema)) return UNKNOWN;
    this.#nestedCopies++;
    const type = this.typeOf(schema);
    this.#nestedCopies--;
    return type;
  }

  /** A property of an object type. The compiler holds what objects inherit, such as `constructor`, to it too. */
  property(name: string, type: Type, required: boolean): string {
    const meetsInherited = !required && this.view.side === "sender" && isInherited(name);
    const inherited = meetsInherited ? atom(`${this.#scope.global("Object")}[${quote(name)}]`) : [];
    return labelled(`${typeKey(name)}${required ? "" : "?"}:`, print(union([type, inherited])));
  }

  #written(schema: Resolved, types: readonly JsonType[]): Type {
    const { unions, bases, variants } = schema;
    const hasObjects = includesType(types, "object");
    if (unions[0] && unions.length === 1 && bases.length === 0 && fieldsOf(schema, this.view).size === 0)
      return union(unions[0].branches.map(({ whole }) => this.typeOf(whole)));
    const others = variants
      .flatMap(refinedForms)
      .flatMap((form) =>
        (form.types ?? types)
          .filter((type) => type !== "object")
          .map((type) => (type === "array" ? this.#array(form) : this.#scalar(form, type))),
      );
    return union([hasObjects ? objectPart(schema, this) : [], ...others]);
  }

  #array({ array: { prefixItems, items, minItems = 0, maxItems = Infinity }, bases }: Resolved): Type {
    // An intersection of array types has the methods of the first alone, so the items of a base are copied.
    const typeOf = (item: Resolved): Type => (bases.length > 0 ? this.copyOf(item) : this.typeOf(item));
    const rest = typeOf(items);
    const leading = prefixItems.map(typeOf).map((item, at) => (at < minItems ? print(item) : `${operand(item)}?`));
    const trailing = rest.length > 0 && maxItems > leading.length ? [`...${operand(rest)}[]`] : [];
    const text = leading.length === 0 ? `${operand(rest)}[]` : list("[", [...leading, ...trailing], "]");
    return this.view.side === "sender" ? [{ text: `readonly ${text}`, hasOperator: true }] : atom(text);
  }

  #scalar(schema: Resolved, type: JsonType): Type {
    const globals = (...names: string[]): Type => union(names.map((name) => atom(this.#scope.global(name))));
    const { direction, side } = this.view;
    const isNumber = type === "integer" || type === "number";
    const held = type === "string" ? schema.string.as : isNumber ? schema.number.as : type;
    const takesEither = side === "sender" && direction === "response";
    if (held === "date") return union([takesEither ? atom("string") : [], globals("Date")]);
    if (held === "bytes") return globals("Uint8Array");
    if (held === "file" && side === "receiver") return globals("File");
    if (held === "file") return union([globals("File", "Blob"), direction === "request" ? NATIVE_FILE : []]);
    const values = schema.values?.filter((value) => hasType(value, held === "bigint" ? "integer" : type));
    if (values)
      return values.map((value) => ({ text: held === "bigint" ? `${BigInt(Number(value))}n` : literal(value) }));
    if (isNumber) return atom(held === "bigint" ? "bigint" : "number");
    const takesDate = type === "string" && takesEither && isDate(schema);
    return union([atom(type), takesDate ? globals("Date") : []]);
  }
}
