import {
  type ArrayShape,
  branchesOf,
  type ObjectShape,
  type Shape,
  type UnionShape,
} from "../../../runtime/data/shape.js";
import { camelCase, capitalise, Namer } from "../../model/names.js";
import { indent, literal, quote } from "../code.js";
import type { ShapeTable } from "../shapes/table.js";

const MOST_TESTS = 8;

/**
 * Compiles a function for each shape that writes its values as JSON or CBOR. Each must give what `prune` and the plain
 * encoder would, so it handles the expected case alone and leaves all others to `out.value`.
 */
export class WriterTable {
  readonly #shapes: ShapeTable;
  readonly #namer = new Namer();
  readonly #writers = new Map<string, { name: string; shape: Shape }>();
  readonly #keys = new Map<string, string>();

  constructor(shapes: ShapeTable) {
    this.#shapes = shapes;
  }

  /** The name of the shape's writer, or `undefined` where there is nothing to compile. */
  add(shape: Shape): string | undefined {
    return isCompiled(shape) ? this.#writerOf(shape) : undefined;
  }

  print(): string {
    // Printing a writer adds those of its children to the map that is being walked.
    const functions: string[] = [];
    for (const { name, shape } of this.#writers.values()) {
      functions.push(
        `export function ${name}(out: Writer, value: unknown): boolean {\n${indent(this.#body(shape).join("\n"))}\n}`,
      );
    }
    const keys = [...this.#keys].map(([name, constant]) => `const ${constant} = key(${quote(name)});`);
    return [keys.join("\n"), ...functions].filter(Boolean).join("\n\n");
  }

  #constantOf(shape: Shape): string {
    return `shapes.${this.#shapes.add(shape, "value")}`;
  }

  #writerOf(shape: Shape): string {
    const constant = this.#shapes.add(shape, "value");
    const writer = this.#writers.get(constant) ?? {
      name: this.#namer.claim(`write${capitalise(constant.replace(/Shape(\d*)$/, "$1"))}`),
      shape,
    };
    this.#writers.set(constant, writer);
    return writer.name;
  }

  #keyOf(name: string): string {
    const constant = this.#keys.get(name) ?? this.#namer.claim(`${camelCase(name)}Key`);
    this.#keys.set(name, constant);
    return constant;
  }

  #body(shape: Shape): string[] {
    if (isCompiled(shape)) {
      if (shape.type === "object") return this.#object(shape);
      if (shape.type === "array") return [this.#list(shape, shape)];
      if (shape.type === "union") return this.#union(shape);
    }
    return [`return out.value(value, ${this.#constantOf(shape)});`];
  }

  #object(shape: ObjectShape): string[] {
    const self = this.#constantOf(shape);
    const writeRest = shape.rest && this.add(shape.rest);
    return [
      `if (!isFields(value) || value["toJSON"]) return out.value(value, ${self});`,
      "const start = out.openObject();",
      ...Object.entries(shape.properties).map(([name, property]) => this.#property(name, property)),
      ...(shape.rest || shape.patterns ? [`out.others(value, ${self}${writeRest ? `, ${writeRest}` : ""});`] : []),
      "return out.closeObject(start);",
    ];
  }

  #property(name: string, shape: Shape): string {
    const field = fieldOf(name);
    const write = this.add(shape);
    if (write) return `out.nested(${this.#keyOf(name)}, ${field}, ${write});`;
    return `out.field(${this.#keyOf(name)}, ${field}${shape.type === "any" ? "" : `, ${this.#constantOf(shape)}`});`;
  }

  #list({ items }: ArrayShape, declared: Shape): string {
    const write = this.add(items);
    return `return out.list(value, ${this.#constantOf(declared)}${write ? `, ${write}` : ""});`;
  }

  #union(shape: UnionShape): string[] {
    const objects = shape.of.filter((branch) => branch.type === "object");
    const [list, ...otherLists] = shape.of.filter((branch) => branch.type === "array");
    const choice = objects.some(isCompiled) ? this.#chooseObject(shape, objects) : [];
    return [
      ...(choice.length > 0 ? [`if (isFields(value) && !value["toJSON"]) {\n${indent(choice.join("\n"))}\n}`] : []),
      list && isCompiled(list) && otherLists.length === 0
        ? this.#list(list, shape)
        : `return out.value(value, ${this.#constantOf(shape)});`,
    ];
  }

  #chooseObject(union: UnionShape, objects: ObjectShape[]): string[] {
    const write = (branch: Shape): string => `return ${this.#writerOf(branch)}(out, value);`;
    if (objects.length === 1) return objects.map(write);
    const { tag } = union;
    if (tag) {
      const cases = tag.cases.flatMap(([value, only, second]) =>
        only && !second ? `case ${literal(value)}: ${write(only)}` : [],
      );
      return cases.length > 0 ? [`switch (${fieldOf(tag.property)}) {\n${indent(cases.join("\n"))}\n}`] : [];
    }
    const cases = new Set(objects.map((branch) => `case ${this.#constantOf(branch)}: ${write(branch)}`));
    const shortcuts = objects.flatMap((branch) => {
      const test = requiredTest(branch, objects);
      return test ? `if (${test}) ${write(branch)}` : [];
    });
    return [
      ...shortcuts,
      `switch (branchOf(${this.#constantOf(union)}, value)) {\n${indent([...cases].join("\n"))}\n}`,
    ];
  }
}

function fieldOf(name: string): string {
  return name in Object.prototype ? `getField(value, ${quote(name)})` : `value[${quote(name)}]`;
}

/** A test that only this branch has its required properties, where that settles the choice and reads as one line. */
function requiredTest(branch: ObjectShape, objects: ObjectShape[]): string | undefined {
  const listsValues = ({ properties }: ObjectShape): boolean =>
    Object.values(properties).some((property) => branchesOf(property).some((shape) => "values" in shape));
  // An open branch must not let out what another hides, which `branchOf` sees to.
  if (branch.rest || branch.patterns || objects.some(listsValues)) return undefined;
  const { required = [], properties } = branch;
  const tests = new Set(required.map((name) => `${fieldOf(name)} !== undefined`));
  for (const other of objects.filter((object) => object !== branch)) {
    const mark = other.required?.find((name) => !Object.hasOwn(properties, name) && !required.includes(name));
    if (mark === undefined) return undefined;
    tests.add(`${fieldOf(mark)} === undefined`);
  }
  return tests.size <= MOST_TESTS ? [...tests].join(" && ") : undefined;
}

/** Under conditions, or beside a branch that takes anything, no value has a shape before it has been validated. */
function isCompiled(shape: Shape): boolean {
  if (shape.type === "union")
    return !shape.hasConditions && shape.of.some(isCompiled) && shape.of.every(({ type }) => type !== "any");
  if (shape.type === "array") return !shape.prefix;
  return shape.type === "object" && !isFreeForm(shape);
}

function isFreeForm({ properties, hidden, patterns, rest }: ObjectShape): boolean {
  return Object.keys(properties).length === 0 && !hidden && !patterns && rest?.type === "any";
}
