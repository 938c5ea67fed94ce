// The type of those values of a schema that are objects: the named schemas that it extends, its own properties and
// its unions, intersected.
import type { SingleShape } from "../../../runtime/data/shape.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { conditionals } from "../../model/schema/schema-index.js";
import { commentOn } from "./comments.js";
import { Declared } from "./declared.js";
import type { Lowering } from "./lower.js";
import { taggedBranches } from "./lower-union.js";
import { allOf, fieldsOf, mentionsOf, nodesIn, othersOf, partsOf, propertiesOf, type Union } from "./parts.js";
import {
  type Field,
  intersectionOf,
  NEVER,
  objectOf,
  outlineOf,
  type Plain,
  UNKNOWN,
  unionOf,
  verbatim,
} from "./plain.js";

/** Intersected with the type of an optional property, this makes it required. */
const PRESENT = unionOf([verbatim("{}"), { type: "null" }]);
const OBJECT = verbatim("object");
const ANY = verbatim("any");

export function objectType(schema: Schema, lowering: Lowering): Plain {
  return new ObjectLowering(schema, lowering).type();
}

class ObjectLowering {
  readonly #schema: Schema;
  readonly #lowering: Lowering;
  readonly #conjuncts: SchemaObject[];
  readonly #declared: Declared;
  /** The schemas of properties that are written here, and not in a named schema that was inlined. */
  readonly #inPlace: Set<Schema>;

  constructor(schema: Schema, lowering: Lowering, around?: Declared) {
    this.#schema = schema;
    this.#lowering = lowering;
    this.#conjuncts = lowering.api.schemas.conjuncts(schema);
    this.#declared = new Declared(this.#conjuncts, (schemas) => this.#staysBehind(schemas), around);
    this.#inPlace = new Set(partsOf(schema, lowering.api.schemas).own.flatMap(fieldsOf));
  }

  type(): Plain {
    const lowering = this.#lowering;
    const { own, names, unions } = partsOf(this.#schema, lowering.api.schemas, (name) => this.#mustInline(name));
    const fields = this.#fields(own);
    const shapesOf = (name: string): readonly SingleShape[] => lowering.shapesOf(lowering.api.schemas.target(name));
    const bases = names.filter((name) => !this.#addsNothing(shapesOf(name)));
    const added = intersectionOf([
      objectOf(fields, this.#rest(own, fields)),
      ...unions.map((one) => this.#choice(one)),
    ]);
    // A named type may also admit what is no object. Intersecting with properties rules out `null`, but no other.
    const stray = bases
      .flatMap(shapesOf)
      .some(({ type }) => type !== "object" && (type !== "null" || added === UNKNOWN));
    const type = intersectionOf([...bases.map((name) => lowering.reference(name)), stray ? OBJECT : UNKNOWN, added]);
    // All that it declares may stay behind.
    return type === UNKNOWN && !this.#declared.around ? OBJECT : type;
  }

  #staysBehind(schemas: Schema[]): boolean {
    const { api, view } = this.#lowering;
    return schemas.some((schema) => api.schemas.isHidden(schema, view.direction));
  }

  /** An intersection can only add to a named type. Where another part changes its properties, it is written out. */
  #mustInline(name: string): boolean {
    if (!this.#lowering.mayCopy) return false;
    const { api, view } = this.#lowering;
    const target = api.schemas.target(name);
    if (this.#declared.anyHidden) {
      const hides = api.schemas.hiddenProperties(target, view.direction);
      const mentioned = [...mentionsOf(api.schemas.applicable(target))];
      if (mentioned.some((field) => this.#declared.isHidden(field) && !hides.has(field))) return true;
    }
    const inside = new Set(api.schemas.conjuncts(target));
    const beside = mentionsOf(this.#conjuncts.filter((node) => !inside.has(node)));
    const typesOthers = [...inside].flatMap(othersOf).some((schema) => typeof schema === "object");
    return beside.size > 0 && (typesOthers || [...mentionsOf([...inside])].some((field) => beside.has(field)));
  }

  /** A bare object's index signature would hide misspelt properties. As a whole branch of a union, it is meant. */
  #addsNothing(shapes: readonly SingleShape[]): boolean {
    const isWholeBranch = this.#declared.around && propertiesOf(this.#conjuncts).size === 0;
    return shapes.every((shape) => shape.type === "any" || (isBare(shape) && !isWholeBranch && this.#declared.any));
  }

  #choice(union: Union): Plain {
    const lowering = this.#lowering;
    const typeOf = (branch: Schema): Plain =>
      branch !== false && lowering.shapesOf(branch).some(({ type }) => type === "object" || type === "any")
        ? new ObjectLowering(branch, lowering, this.#declared).type()
        : NEVER;
    return unionOf(taggedBranches(union, lowering, typeOf));
  }

  #fields(own: SchemaObject[]): Field[] {
    const lowering = this.#lowering;
    const required = new Set(own.flatMap((node) => node.required ?? []));
    const certain = propertiesOf(own);
    const possible = propertiesOf(own.flatMap(conditionals).flatMap((part) => lowering.api.schemas.applicable(part)));
    const fieldOf = (name: string): Field | undefined => {
      if (this.#declared.isHidden(name)) return this.#unsent(name);
      const schemas = certain.get(name);
      if (schemas)
        return { name, type: this.#typeOf(schemas), required: required.has(name), comment: commentOn(schemas) };
      if (required.has(name)) return this.#demanded(name);
      return this.#conditional(name, possible.get(name) ?? []);
    };
    const fields = [...new Set([...certain.keys(), ...possible.keys(), ...required])].map(fieldOf);
    return fields.flatMap((field) => (field ? lowering.field(field) : []));
  }

  #typeOf(schemas: Schema[]): Plain {
    const isOwn = schemas.every((schema) => this.#inPlace.has(schema));
    return isOwn ? this.#lowering.lower(allOf(schemas)) : this.#lowering.copy(allOf(schemas));
  }

  /** A property that `then`, `else` or `dependentSchemas` declares. */
  #conditional(name: string, alternatives: Schema[]): Field | undefined {
    if (this.#declared.schemasOf(name).length > 0) return undefined;
    if (this.#staysBehind(alternatives)) return this.#unsent(name);
    const type = this.#lowering.mayCopy ? this.#lowering.copy({ anyOf: alternatives }) : UNKNOWN;
    return { name, type, required: false, comment: commentOn(alternatives) };
  }

  /** A reply may be an object that still has its secrets. */
  #unsent(name: string): Field | undefined {
    const { direction, side } = this.#lowering.view;
    if (direction === "request" || side === "receiver") return undefined;
    return { name, type: UNKNOWN, required: false, comment: "/** Never sent. */\n" };
  }

  /** A property that is required here, and declared elsewhere or nowhere. */
  #demanded(name: string): Field | undefined {
    const lowering = this.#lowering;
    const declared = this.#declared.schemasOf(name);
    if (declared.length > 0) {
      const isShort = declared.every((schema) => nodesIn([schema]).every((node) => !node.properties));
      return { name, type: isShort && lowering.mayCopy ? lowering.copy(allOf(declared)) : PRESENT, required: true };
    }
    const inBranches = propertiesOf(lowering.api.schemas.applicable(this.#schema)).get(name);
    if (inBranches) {
      const settled = this.#staysBehind(inBranches) || this.#everyBranchRequires(name);
      return settled ? undefined : { name, type: PRESENT, required: true };
    }
    const others = this.#conjuncts.flatMap(othersOf).filter(Boolean);
    return {
      name,
      type: others.length > 0 && lowering.mayCopy ? lowering.copy({ anyOf: others }) : UNKNOWN,
      required: true,
    };
  }

  #everyBranchRequires(name: string): boolean {
    const requires = (shape: SingleShape): boolean => shape.type === "object" && !!shape.required?.includes(name);
    const unions = this.#conjuncts.map((node) => node.oneOf ?? node.anyOf);
    return unions.some((branches) => branches?.every((branch) => this.#lowering.shapesOf(branch).every(requires)));
  }

  /** The type of the index signature. The compiler holds named properties to it too, so it must cover them. */
  #rest(own: SchemaObject[], fields: Field[]): Plain | undefined {
    const lowering = this.#lowering;
    // Only an index signature of `any` admits a value whose type is an interface.
    const anything = lowering.view.side === "sender" ? ANY : UNKNOWN;
    const others = own.flatMap(othersOf);
    const open = others.filter((schema) => schema !== false && !this.#staysBehind([schema]));
    const applicable = lowering.api.schemas.applicable(this.#schema);
    const inBranches = [...propertiesOf(applicable).keys()];
    if (open.length === 0) {
      if (this.#declared.any || inBranches.length > 0) return undefined;
      if (others.length > 0) return fields.length === 0 ? NEVER : undefined;
      return this.#declared.others || applicable.some((node) => othersOf(node).length > 0) ? undefined : anything;
    }
    const named = new Set(fields.map(({ name }) => name));
    const declaredElsewhere = (name: string): boolean => !named.has(name) && !this.#declared.isHidden(name);
    if ([...this.#declared.names(), ...inBranches].some(declaredElsewhere)) return anything;
    const types = open.map((schema) => this.#typeOf([schema]));
    const rest = unionOf([...types, ...fields.map(({ type }) => outlineOf(type))]);
    return rest === UNKNOWN ? anything : rest;
  }
}

/** Whether the shape says no more than that a value is an object. */
function isBare(shape: SingleShape): boolean {
  if (shape.type !== "object") return false;
  return Object.keys(shape.properties).length === 0 && !shape.required && !shape.patterns && shape.rest?.type === "any";
}
