// The type of those values of a schema that are objects: the named schemas that it extends, its own properties and
// its unions, intersected.
import { branchesOf, propertyShape, type SingleShape } from "../../../runtime/values/shape.js";
import type { Discriminator, Schema, SchemaObject } from "../../load/document.js";
import { conditionals } from "../../model/schema-index.js";
import { commentOn } from "./comments.js";
import type { Lowering } from "./lower.js";
import { allOf, mentionsOf, othersOf, partsOf, propertiesOf, type Union } from "./parts.js";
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

/** `around` are the schemas that hold for every branch of the unions that this schema is a branch of. */
export function objectType(schema: Schema, lowering: Lowering, around: SchemaObject[] = []): Plain {
  return new ObjectLowering(schema, lowering, around).type();
}

class ObjectLowering {
  readonly #schema: Schema;
  readonly #lowering: Lowering;
  readonly #around: SchemaObject[];
  readonly #conjuncts: SchemaObject[];
  readonly #declared: Map<string, Schema[]>;
  readonly #hidden = new Set<string>();

  constructor(schema: Schema, lowering: Lowering, around: SchemaObject[]) {
    this.#schema = schema;
    this.#lowering = lowering;
    this.#around = around;
    this.#conjuncts = lowering.api.schemas.conjuncts(schema);
    this.#declared = propertiesOf([...around, ...this.#conjuncts]);
    for (const [name, schemas] of this.#declared) if (this.#staysBehind(schemas)) this.#hidden.add(name);
  }

  type(): Plain {
    const lowering = this.#lowering;
    const { own, names, unions } = partsOf(this.#schema, lowering.api.schemas, (name) => this.#mustInline(name));
    const fields = this.#fields(own);
    const shapesOf = (name: string): readonly SingleShape[] => lowering.shapesOf(lowering.api.schemas.target(name));
    const bases = names.filter((name) => !this.#addsNothing(shapesOf(name)));
    const rest = intersectionOf([objectOf(fields, this.#rest(own, fields)), ...unions.map((one) => this.#choice(one))]);
    // A named type may also admit what is no object. Intersecting with properties rules out `null`, but no other.
    const stray = bases
      .flatMap(shapesOf)
      .some(({ type }) => type !== "object" && (type !== "null" || rest === UNKNOWN));
    const type = intersectionOf([...bases.map((name) => lowering.reference(name)), stray ? OBJECT : UNKNOWN, rest]);
    // All that it declares may stay behind.
    return type === UNKNOWN && this.#around.length === 0 ? OBJECT : type;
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
    const applicable = api.schemas.applicable(target);
    if (this.#hidden.size > 0) {
      const hides = api.schemas.hiddenProperties(target, view.direction);
      if ([...mentionsOf(applicable)].some((field) => this.#hidden.has(field) && !hides.has(field))) return true;
    }
    const inside = new Set(api.schemas.conjuncts(target));
    const beside = mentionsOf(this.#conjuncts.filter((node) => !inside.has(node)));
    const typesOthers = [...inside].flatMap(othersOf).some((schema) => typeof schema === "object");
    return beside.size > 0 && (typesOthers || [...mentionsOf([...inside])].some((field) => beside.has(field)));
  }

  /** A bare object's index signature would hide misspelt properties. As a whole branch of a union, it is meant. */
  #addsNothing(shapes: readonly SingleShape[]): boolean {
    const isWholeBranch = this.#around.length > 0 && propertiesOf(this.#conjuncts).size === 0;
    return shapes.every(
      (shape) => shape.type === "any" || (isBare(shape) && !isWholeBranch && this.#declared.size > 0),
    );
  }

  #choice(union: Union): Plain {
    const lowering = this.#lowering;
    const around = [...this.#around, ...this.#conjuncts];
    const typeOf = (branch: Schema): Plain =>
      branch !== false && lowering.shapesOf(branch).some(({ type }) => type === "object" || type === "any")
        ? objectType(branch, lowering, around)
        : NEVER;
    return unionOf(taggedBranches(union, lowering, typeOf));
  }

  #fields(own: SchemaObject[]): Field[] {
    const { schemas: index } = this.#lowering.api;
    const inPlace = new Set(partsOf(this.#schema, index).own.flatMap((node) => Object.values(node.properties ?? {})));
    const required = new Set(own.flatMap((node) => node.required ?? []));
    const certain = propertiesOf(own);
    const possible = propertiesOf(own.flatMap(conditionals).flatMap((schema) => index.applicable(schema)));
    const fields = [...new Set([...certain.keys(), ...possible.keys(), ...required])].map((name) => {
      const alternatives = this.#declared.has(name) ? undefined : possible.get(name);
      if (this.#hidden.has(name) || (alternatives && this.#staysBehind(alternatives))) return this.#unsent(name);
      const schemas = certain.get(name) ?? (alternatives ? [{ anyOf: alternatives }] : undefined);
      if (!schemas) return required.has(name) ? this.#demanded(name) : undefined;
      const schema = allOf(schemas);
      const isOwn = schemas.every((part) => inPlace.has(part));
      const mayCopy = certain.has(name) || this.#lowering.mayCopy;
      const type = isOwn ? this.#lowering.lower(schema) : mayCopy ? this.#lowering.copy(schema) : UNKNOWN;
      return { name, type, required: required.has(name), comment: commentOn(alternatives ?? schemas) };
    });
    return fields.flatMap((field) => (field ? this.#lowering.field(field) : []));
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
    const declared = this.#declared.get(name);
    if (declared) return { name, type: lowering.mayCopy ? lowering.copy(allOf(declared)) : PRESENT, required: true };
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
    const everywhere = [...this.#around, ...lowering.api.schemas.applicable(this.#schema)];
    const declared = everywhere.flatMap((node) => Object.keys(node.properties ?? {}));
    if (open.length === 0) {
      if (declared.length > 0) return undefined;
      if (others.length > 0) return fields.length === 0 ? NEVER : undefined;
      return everywhere.some((node) => othersOf(node).length > 0) ? undefined : anything;
    }
    const named = new Set(fields.map(({ name }) => name));
    if (declared.some((name) => !named.has(name) && !this.#hidden.has(name))) return anything;
    const inPlace = new Set(partsOf(this.#schema, lowering.api.schemas).own.flatMap(othersOf));
    const types = open.map((schema) => (inPlace.has(schema) ? lowering.lower(schema) : lowering.copy(schema)));
    const rest = unionOf([...types, ...fields.map(({ type }) => outlineOf(type))]);
    return rest === UNKNOWN ? anything : rest;
  }
}

/** Whether the shape says no more than that a value is an object. */
function isBare(shape: SingleShape): boolean {
  if (shape.type !== "object") return false;
  return Object.keys(shape.properties).length === 0 && !shape.required && !shape.patterns && shape.rest?.type === "any";
}

/** The type of each branch. One that only a discriminator's mapping tells apart gets its values, so that it narrows. */
export function taggedBranches(union: Union, lowering: Lowering, typeOf: (branch: Schema) => Plain): Plain[] {
  const { branches, discriminator } = union;
  if (!discriminator) return branches.map(typeOf);
  const selectors = branches.map((): string[] => []);
  for (const [value, position] of Object.entries(discriminator.mapping)) selectors[position]?.push(value);
  return branches.map((branch, position) => {
    const values = position === discriminator.defaultMapping ? [] : (selectors[position] ?? []);
    return intersectionOf([typeOf(branch), tagOf(lowering.shapesOf(branch), discriminator, values)]);
  });
}

function tagOf(shapes: readonly SingleShape[], { propertyName: name }: Discriminator, values: string[]): Plain {
  const needsTag = (shape: SingleShape): boolean => {
    if (shape.type !== "object") return shape.type === "any";
    const declared = propertyShape(shape, name);
    if (!declared) return !shape.hidden?.includes(name);
    return branchesOf(declared).some(
      (field) =>
        field.type === "any" || (field.type === "string" && (field.values?.length ?? Infinity) > values.length),
    );
  };
  if (values.length === 0 || !shapes.some(needsTag)) return UNKNOWN;
  return objectOf([{ name, type: { enum: values }, required: true }]);
}
