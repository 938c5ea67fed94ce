// The type of those values of a schema that are objects: the named types that it extends, the properties that it adds
// to them, and its unions, intersected.
import { includesType } from "../../model/schema/allowed.js";
import type { Resolved, Union } from "../../model/schema/resolved.js";
import { isSatisfiable } from "../../model/schema/unions.js";
import { commentOn } from "./comments.js";
import {
  canExtend,
  type Field,
  fieldsOf,
  isOpen,
  isSameRest,
  narrows,
  objectVariants,
  repeats,
  restOf,
} from "./fields.js";
import type { TypePrinter } from "./printer.js";
import { atom, intersection, labelled, objectType, print, type Type, UNKNOWN, union } from "./syntax.js";
import type { View } from "./views.js";

/** What the type around a branch of a union says already. */
interface Outer {
  holder?: Resolved;
  bases: readonly Resolved[];
  unions: readonly Union[];
  fields: readonly Fields[];
  hasRest: boolean;
}

type Fields = ReadonlyMap<string, Field>;

const NO_OUTER: Outer = { bases: [], unions: [], fields: [], hasRest: false };
const OBJECT = atom("object");
/** Intersected with the type of an optional property, this makes it required. */
const PRESENT = union([atom("{}"), atom("null")]);

export function objectPart(schema: Resolved, printer: TypePrinter, outer: Outer = NO_OUTER): Type {
  const { view } = printer;
  const candidates = schema.bases.filter((base) => !outer.bases.includes(base) && base.types);
  const bases = candidates.filter((base) => !printer.mayCopy || canExtend(schema, base, view));
  const printedUnions = [...outer.unions, ...bases.flatMap(({ unions }) => unions)];
  const unions = schema.unions.filter(({ source }) => !printedUnions.some((printed) => printed.source === source));
  const inherited = [...outer.fields, ...bases.map((base) => fieldsOf(base, view))];
  const fields = addedFields(schema, inherited, unions.length > 0, view);
  const types = fieldTypes(fields, schema, { ...outer, fields: inherited }, printer);
  const inheritsRest = outer.hasRest || bases.some((base) => objectVariants(base).every(restOf));
  const rest = inheritsRest ? undefined : restType(schema, types, unions.length > 0, printer);

  const inner: Outer = {
    holder: schema,
    bases: [...outer.bases, ...schema.bases],
    unions: [...printedUnions, ...unions],
    fields: [...inherited, fields],
    hasRest: inheritsRest || rest !== undefined,
  };
  const branchType = (whole: Resolved): Type =>
    includesType(whole.types, "object") && isSatisfiable(whole) ? objectPart(whole, printer, inner) : [];
  const added = intersection([
    ...literalsOf(membersOf(fields, types, printer), rest, printer),
    ...unions.map(({ branches }) => union(branches.map(({ whole }) => branchType(whole)))),
  ]);

  // A named type may also admit what is no object. Intersecting with properties rules out `null`, but nothing else.
  const isHarmless = (type: string): boolean =>
    type === "object" || (type === "null" && (added !== UNKNOWN || includesType(schema.types, "null")));
  const needsObject = !bases.every(({ types = [] }) => types.every(isHarmless));
  const type = intersection([...bases.map((base) => printer.nameOf(base)), needsObject ? OBJECT : UNKNOWN, added]);
  // Even if every property is `readOnly` or `writeOnly`, the value is still an object.
  return type === UNKNOWN && outer.fields.every(({ size }) => size === 0) ? OBJECT : type;
}

/** A property that a branch changes, or that only the branches give a type, is left to them. */
function addedFields(schema: Resolved, inherited: readonly Fields[], hasBranches: boolean, view: View): Fields {
  const variants = objectVariants(schema);
  const isShared = (name: string, field: Field): boolean =>
    !field.schemas[0]?.acceptsAnything && variants.every((one) => narrows(fieldsOf(one, view).get(name), field));
  const added = [...fieldsOf(schema, view)].filter(([name, field]) => {
    const earlier = inherited.flatMap((others) => others.get(name) ?? []);
    if (earlier.some((other) => repeats(field, other) || !narrows(field, other))) return false;
    return !hasBranches || isShared(name, field);
  });
  return new Map(added);
}

function fieldTypes(fields: Fields, schema: Resolved, outer: Outer, printer: TypePrinter): Map<string, Type> {
  const copied = [...schema.bases.flatMap(({ variants }) => variants), ...(outer.holder ? [outer.holder] : [])];
  const typeOf = (name: string, { schemas, required }: Field): Type => {
    if (!copied.some(({ object }) => object.properties.has(name)))
      return union(schemas.map((one) => printer.typeOf(one)));
    const type = union(schemas.map((one) => printer.copyOf(one)));
    // A long type is not repeated only to make its property required.
    const isRepeat = outer.fields.some((others) => others.get(name)?.schemas[0] === schemas[0]);
    return required && (type === UNKNOWN || (isRepeat && print(type).includes("\n"))) ? PRESENT : type;
  };
  return new Map([...fields].map(([name, field]) => [name, typeOf(name, field)]));
}

function membersOf(fields: Fields, types: ReadonlyMap<string, Type>, printer: TypePrinter): string[] {
  // A reply may be an object that still has its secrets.
  const takesHidden = printer.view.direction === "response" && printer.view.side === "sender";
  return [...fields].flatMap(([name, { schemas, required }]) => {
    if (schemas[0]) return commentOn(schemas[0]) + printer.property(name, types.get(name) ?? UNKNOWN, required);
    return takesHidden ? `/** Never sent. */\n${printer.property(name, UNKNOWN, false)}` : [];
  });
}

/** The type of the index signature. The compiler holds the named properties to it too, so it must cover them. */
function restType(
  schema: Resolved,
  fields: ReadonlyMap<string, Type>,
  hasBranches: boolean,
  printer: TypePrinter,
): Type | undefined {
  const [rest, variants] = [restOf(schema), objectVariants(schema)];
  if (!rest || !variants.every(restOf)) return undefined;
  const isWhole = variants.every(
    (one) => fieldsOf(one, printer.view).size === fields.size && isSameRest(restOf(one), rest),
  );
  if (!isWhole) return hasBranches ? undefined : UNKNOWN;
  if (isOpen(rest)) return UNKNOWN;
  const isCopy = schema.bases.length > 0;
  const shortened = [...fields.values()].flat().map((member) => (member.text.includes("\n") ? OBJECT : [member]));
  return union([...rest.map((one) => (isCopy ? printer.copyOf(one) : printer.typeOf(one))), ...shortened]);
}

/** Only an index signature that admits anything can stand beside optional properties. */
function literalsOf(members: string[], rest: Type | undefined, printer: TypePrinter): Type[] {
  // Only an index signature of `any` admits a value whose type is an interface.
  const text = rest === UNKNOWN && printer.view.side === "sender" ? "any" : rest && print(rest);
  const signature = text === undefined ? [] : [labelled("[key: string]:", text)];
  const literals = rest === UNKNOWN ? [[...members, ...signature]] : [members, signature];
  return literals.filter((literal) => literal.length > 0).map((literal) => atom(objectType(literal)));
}
