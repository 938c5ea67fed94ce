// Rewrites a schema as a plain one, for one view. Which kinds of value it admits is read from its shape, so that types
// agree with what the runtime reads and writes.
import { branchesOf, type ScalarShape, type SingleShape } from "../../../runtime/data/shape.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Api } from "../../model/api.js";
import { quote } from "../code.js";
import { arrayType } from "./lower-array.js";
import { objectType } from "./lower-object.js";
import { taggedBranches } from "./lower-union.js";
import { partsOf } from "./parts.js";
import { type Field, NEVER, type Plain, UNKNOWN, unionOf, verbatim } from "./plain.js";
import { isDate, isInherited, type View, type ViewNames } from "./views.js";

/** How the module that a type is printed in spells the names that it uses. */
export interface Scope {
  schema(identifier: string): string;
  global(identifier: string): string;
}

const TYPING_KEYWORDS = new Set(
  `enum const format required properties patternProperties additionalProperties unevaluatedProperties then else
  dependentSchemas items prefixItems unevaluatedItems`.split(/\s+/),
);

// A copy of a named schema may need further copies inside it. Without a limit, that is exponential or endless.
const MOST_NESTED_COPIES = 2;

export class Lowering {
  readonly api: Api;
  readonly view: View;
  readonly #names: ViewNames;
  readonly #scope: Scope;
  #nestedCopies = 0;

  constructor(api: Api, names: ViewNames, view: View, scope: Scope) {
    this.api = api;
    this.view = view;
    this.#names = names;
    this.#scope = scope;
  }

  lower(schema: Schema): Plain {
    if (typeof schema === "boolean") return schema ? UNKNOWN : NEVER;
    return this.#alias(schema) ?? this.#byKind(schema);
  }

  shapesOf(schema: Schema): readonly SingleShape[] {
    return branchesOf(this.api.shapeOf(schema, this.view.direction));
  }

  reference(schemaName: string, view: View = this.view): Plain {
    return verbatim(this.#scope.schema(this.#names.nameOf(schemaName, view)));
  }

  /** The compiler holds what an object inherits, such as `constructor`, to an optional property of that name. */
  field(field: Field): Field {
    if (field.required || this.view.side === "receiver" || !isInherited(field.name)) return field;
    const inherited = verbatim(`${this.#scope.global("Object")}[${quote(field.name)}]`);
    return { ...field, type: unionOf([field.type, inherited]) };
  }

  /** Whether a part of another schema may be written out again here. */
  get mayCopy(): boolean {
    return this.#nestedCopies < MOST_NESTED_COPIES;
  }

  /** Lowers a schema that is also written out elsewhere. */
  copy(schema: Schema): Plain {
    this.#nestedCopies++;
    const type = this.lower(schema);
    this.#nestedCopies--;
    return type;
  }

  /** The type of a schema that is only a reference or only a union, which keeps the names in it. */
  #alias(schema: SchemaObject): Plain | undefined {
    const { own, names, unions } = partsOf(schema, this.api.schemas);
    if (names.length + unions.length !== 1 || own.some(addsToType)) return undefined;
    const [name] = names;
    const [union] = unions;
    const untyped = own.every((node) => node.type === undefined);
    if (name !== undefined)
      return untyped || this.#kinds(schema) === this.#kinds(this.api.schemas.target(name))
        ? this.#wholeReference(name)
        : undefined;
    return union && untyped ? unionOf(taggedBranches(union, this, (branch) => this.lower(branch))) : undefined;
  }

  #kinds(schema: Schema): string {
    return [...new Set(this.shapesOf(schema).map(({ type }) => type))].sort().join();
  }

  /** Naming the received type too lets the compiler accept a value of that type without looking inside it. */
  #wholeReference(name: string): Plain {
    const shortcut = this.view.side === "sender" && this.#names.isDeep(name);
    const received = shortcut ? [this.reference(name, { ...this.view, side: "receiver" })] : [];
    return unionOf([...received, this.reference(name)]);
  }

  #byKind(schema: SchemaObject): Plain {
    const shapes = this.shapesOf(schema);
    const has = (kind: SingleShape["type"]): boolean => shapes.some(({ type }) => type === kind);
    return unionOf([
      has("object") ? objectType(schema, this) : NEVER,
      has("array") ? arrayType(schema, this) : NEVER,
      ...shapes.flatMap((shape) =>
        shape.type === "object" || shape.type === "array" ? [] : this.#scalar(shape, schema),
      ),
    ]);
  }

  #scalar({ type, values }: ScalarShape, schema: SchemaObject): Plain[] {
    const sends = this.view.side === "sender";
    const global = (name: string): Plain => verbatim(this.#scope.global(name));
    if (type === "any") return [UNKNOWN];
    if (type === "bytes") return [global("Uint8Array")];
    if (type === "file") return sends ? [global("File"), global("Blob")] : [global("File")];
    if (type === "bigint") return values?.map((value) => verbatim(`${BigInt(value ?? 0)}n`)) ?? [verbatim("bigint")];
    if (values) return values.length > 0 ? [{ enum: values }] : [];
    if (type === "integer" || type === "int64") return [{ type: "number" }];
    const inReply = sends && this.view.direction === "response";
    const takesDate = type === "string" && inReply && this.api.schemas.applicable(schema).some(isDate);
    return takesDate ? [{ type }, global("Date")] : [{ type }];
  }
}

function addsToType(node: SchemaObject): boolean {
  return Object.keys(node).some((keyword) => TYPING_KEYWORDS.has(keyword));
}
