import { childShapes, type Shape } from "../../runtime/data/shape.js";
import { camelCase, capitalise, Namer, pascalCase } from "../model/names.js";
import { Code, key, list, literal, quote } from "./code.js";

const LONGEST_HINT = 48;

/** Prints shapes as constants, each once, and with a getter wherever a cycle needs one. */
export class ShapeTable {
  readonly #names = new Map<Shape, string>();
  readonly #printed = new Set<Shape>();
  readonly #byText = new Map<string, string>();
  readonly #schemaNames = new Set<string>();
  readonly #namer = new Namer();
  readonly #declarations: string[] = [];
  readonly #isTyped: boolean;

  /** In TypeScript, the constants have the types `Shape` and `SingleShape`. */
  constructor(language: "javascript" | "typescript" = "javascript") {
    this.#isTyped = language === "typescript";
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
    const text = this.#expression(shape, nameOf);
    const twin = this.#names.has(shape) ? undefined : this.#byText.get(text);
    if (twin) this.#names.set(shape, twin);
    else {
      this.#byText.set(text, nameOf(shape));
      const annotation = this.#isTyped ? `: ${shape.type === "union" ? "Shape" : "SingleShape"}` : "";
      this.#declarations.push(`export const ${nameOf(shape)}${annotation} = ${text};`);
    }
    this.#printed.add(shape);
  }

  #expression(shape: Shape, nameOf: (shape: Shape) => string): string {
    const field = (name: string, targets: readonly Shape[], text: string): string =>
      targets.every((target) => this.#printed.has(target))
        ? `${key(name)}: ${text}`
        : `get ${key(name)}() { return ${text}; }`;
    const one = (name: string, target: Shape): string => field(name, [target], nameOf(target));
    const several = (name: string, targets: readonly Shape[]): string =>
      field(name, targets, list("[", targets.map(nameOf), "]"));

    const fields = Object.entries(shape).flatMap(([name, value]): string[] => {
      if (value === undefined) return [];
      if (name === "items" || name === "rest") return [one(name, value)];
      if (name === "of" || name === "prefix") return [several(name, value)];
      if (shape.type === "object" && name === "properties") {
        return [
          `properties: ${list(
            "{",
            Object.entries(shape.properties).map(([property, target]) => one(property, target)),
            "}",
          )}`,
        ];
      }
      if (shape.type === "object" && name === "patterns" && shape.patterns) {
        const pairs = shape.patterns.map(([pattern, target]) => [
          new Code(`new RegExp(${quote(pattern.source)}, "u")`),
          new Code(nameOf(target)),
        ]);
        return [
          field(
            name,
            shape.patterns.map(([, target]) => target),
            `${literal(pairs)}${this.#isTyped ? " as const" : ""}`,
          ),
        ];
      }
      return [`${name}: ${literal(value)}`];
    });
    return list("{", fields, "}");
  }
}

function baseName(shape: Shape, hint: string): string {
  if (shape.name !== undefined) return camelCase(shape.name);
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
