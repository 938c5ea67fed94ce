import { isRecord, recordOf } from "../../../runtime/data/record.js";
import { childShapes, type Shape, type Test } from "../../../runtime/data/shape.js";
import { camelCase, capitalise, Namer, pascalCase } from "../../model/names.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { Code, key, list, literal, quote } from "../code.js";
import { schemaOfTest } from "./index.js";

const LONGEST_HINT = 48;

export interface ShapeOptions {
  /** In TypeScript, the constants have the types `Shape` and `SingleShape`. */
  language?: "javascript" | "typescript";
  /** The expression for a schema's validator, by which a union finds a value's branch. */
  validatorOf?(schema: Resolved, hint: string): string | undefined;
}

/** Prints shapes as constants, each once, and with a getter wherever a cycle needs one. */
export class ShapeTable {
  readonly #names = new Map<Shape, string>();
  readonly #printed = new Set<Shape>();
  readonly #byText = new Map<string, string>();
  readonly #schemaNames = new Set<string>();
  readonly #namer = new Namer();
  readonly #declarations: string[] = [];
  readonly #isTyped: boolean;
  readonly #validatorOf: ShapeOptions["validatorOf"];
  /** Only a server fills in defaults, and only a server is TypeScript. */
  readonly #omitted: string[];

  constructor({ language, validatorOf }: ShapeOptions = {}) {
    this.#isTyped = language === "typescript";
    this.#validatorOf = validatorOf;
    this.#omitted = this.#isTyped ? [] : ["defaults"];
  }

  /**
   * The name of the exported constant that holds the shape. Equal shapes share one. `view` goes into the name of a
   * schema's second shape, as in `bookRequestShape`.
   */
  add(root: Shape, hint: string, view = ""): string {
    // Children first, with a stack of its own: chains of references run deeper than the call stack.
    const stack = [{ shape: root, hint, entered: false }];
    const open = new Map<Shape, string>();
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { shape } = top;
      if (top.entered) {
        this.#declare(shape, open);
        open.delete(shape);
      }
      if (top.entered || this.#printed.has(shape) || open.has(shape)) {
        stack.pop();
        continue;
      }
      top.entered = true;
      const base = baseName(shape, top.hint);
      const own = shape.name !== undefined && this.#schemaNames.has(base) ? base + view : base;
      if (shape.name !== undefined) this.#schemaNames.add(base);
      open.set(shape, own);
      const labels = shape.type === "object" ? Object.keys(shape.properties) : [];
      const children = childShapes(shape).map((child, index) => ({
        shape: child,
        hint: childHint(own, shape, labels[index]),
        entered: false,
      }));
      stack.push(...children.reverse());
    }
    return this.#names.get(root) ?? "";
  }

  print(): string {
    return this.#declarations.join("\n");
  }

  #declare(shape: Shape, open: Map<Shape, string>): void {
    const nameOf = (target: Shape): string => {
      const name = this.#names.get(target) ?? this.#namer.claim(`${open.get(target)}Shape`);
      this.#names.set(target, name);
      return name;
    };
    const text = this.#expression(shape, open.get(shape) ?? "", nameOf);
    const twin = this.#names.has(shape) ? undefined : this.#byText.get(text);
    if (twin) this.#names.set(shape, twin);
    else {
      this.#byText.set(text, nameOf(shape));
      const annotation = this.#isTyped ? `: ${shape.type === "union" ? "Shape" : "SingleShape"}` : "";
      this.#declarations.push(`export const ${nameOf(shape)}${annotation} = ${text};`);
    }
    this.#printed.add(shape);
  }

  #expression(shape: Shape, hint: string, nameOf: (shape: Shape) => string): string {
    const children = new Set<unknown>(childShapes(shape));
    let isReady = true;
    const code = (value: unknown): unknown => {
      if (children.has(value)) {
        isReady &&= this.#printed.has(value as Shape);
        return new Code(nameOf(value as Shape));
      }
      if (value instanceof RegExp) return new Code(`/* @__PURE__ */ new RegExp(${quote(value.source)}, "u")`);
      if (typeof value === "function") return new Code(this.#testName(value as Test, hint));
      if (Array.isArray(value)) return value.map(code);
      return isRecord(value) ? recordOf(Object.entries(value).map(([name, field]) => [name, code(field)])) : value;
    };
    const field = ([name, value]: [string, unknown]): string => {
      isReady = true;
      const text = literal(code(value));
      if (isReady) return `${key(name)}: ${text}`;
      return `get ${key(name)}() { return ${text}${this.#isTyped && /[[{]/.test(text) ? " as const" : ""}; }`;
    };
    const fields = Object.entries(shape)
      .filter(([name, value]) => value !== undefined && !this.#omitted.includes(name))
      .map(([name, value]) =>
        name === "properties"
          ? `properties: ${list("{", Object.entries(value).map(field), "}")}`
          : field([name, value]),
      );
    return list("{", fields, "}");
  }

  #testName(test: Test, hint: string): string {
    const schema = schemaOfTest(test);
    return (schema && this.#validatorOf?.(schema, hint)) ?? "() => true";
  }
}

function baseName(shape: Shape, hint: string): string {
  if (shape.name !== undefined) return camelCase(shape.name);
  if ("nonEmpty" in shape && !shape.xml && !shape.json) return shape.date ? "date" : "nonEmptyString";
  const members = shape.type === "union" ? shape.of : shape.type === "array" ? [shape.items] : [shape];
  const plain =
    members.length < 4 && members.every((member) => member.name !== undefined || Object.keys(member).length === 1);
  if (!plain) return camelCase(hint);
  const words = members.map((member) => member.name ?? member.type).join(" or ");
  return camelCase(shape.type === "array" ? `${words} list` : words);
}

function childHint(parentName: string, parent: Shape, property: string | undefined): string {
  const suffix =
    property === undefined ? capitalise(parent.type === "union" ? "option" : "item") : pascalCase(property);
  return parentName.length + suffix.length > LONGEST_HINT && property !== undefined ? suffix : parentName + suffix;
}
