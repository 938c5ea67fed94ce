// Prints the type nodes that openapi-typescript makes. The compiler's printer is several times slower, never breaks a
// long union, and spreads every object over several lines.
import type TypeScript from "typescript";
import { indent, list, quote } from "../code.js";

const LINE_WIDTH = 100;

export class TypePrinter {
  readonly #ts: typeof TypeScript;
  readonly #comments: WeakMap<TypeScript.Node, string>;

  constructor(ts: typeof TypeScript, comments: WeakMap<TypeScript.Node, string>) {
    this.#ts = ts;
    this.#comments = comments;
  }

  print(node: TypeScript.Node): string {
    const ts = this.#ts;
    if (ts.isTypeReferenceNode(node)) return ts.idText(node.typeName as TypeScript.Identifier);
    // The library wraps the JSON text of a string literal in an identifier.
    if (ts.isIdentifier(node)) return quote(JSON.parse(ts.idText(node)));
    if (ts.isTypeLiteralNode(node)) return objectType(this.#members(node));
    if (ts.isUnionTypeNode(node)) return unionType(this.#alternatives(node));
    if (ts.isIntersectionTypeNode(node)) return this.#intersection(node);
    if (ts.isParenthesizedTypeNode(node)) return `(${this.print(node.type)})`;
    if (ts.isArrayTypeNode(node)) return `${this.print(node.elementType)}[]`;
    if (ts.isTypeOperatorNode(node)) return `readonly ${this.print(node.type)}`;
    if (ts.isTupleTypeNode(node)) return list("[", this.#all(node.elements), "]");
    if (ts.isOptionalTypeNode(node)) return `${this.print(node.type)}?`;
    if (ts.isRestTypeNode(node)) return `...${this.print(node.type)}`;
    if (ts.isLiteralTypeNode(node)) return this.print(node.literal);
    if (ts.isPrefixUnaryExpression(node)) return `-${this.print(node.operand)}`;
    if (ts.isNumericLiteral(node)) return node.text;
    const keyword = ts.tokenToString(node.kind);
    if (keyword === undefined) throw new Error(`Cannot print a ${ts.SyntaxKind[node.kind]}`);
    return keyword;
  }

  #all(nodes: readonly TypeScript.Node[]): string[] {
    return nodes.map((node) => this.print(node));
  }

  #bare(node: TypeScript.TypeNode): TypeScript.TypeNode {
    return this.#ts.isParenthesizedTypeNode(node) ? node.type : node;
  }

  #alternatives(node: TypeScript.TypeNode): string[] {
    const bare = this.#bare(node);
    return this.#ts.isUnionTypeNode(bare) ? bare.types.flatMap((type) => this.#alternatives(type)) : [this.print(bare)];
  }

  /** The library puts an index signature in an object of its own. One that admits anything can join the properties. */
  #intersection({ types }: TypeScript.IntersectionTypeNode): string {
    const [named, others] = types;
    const ts = this.#ts;
    if (types.length === 2 && named && others && ts.isTypeLiteralNode(named) && ts.isTypeLiteralNode(others)) {
      const [signature] = others.members;
      const open = signature && ts.isIndexSignatureDeclaration(signature) && ts.isTypeReferenceNode(signature.type);
      if (open && ["unknown", "any"].includes(this.print(signature.type)))
        return objectType([...this.#members(named), ...this.#members(others)]);
    }
    return [...new Set(this.#all(types))].join(" & ");
  }

  #members({ members }: TypeScript.TypeLiteralNode): string[] {
    return members.map((member) => {
      const { name, questionToken, type } = member as TypeScript.PropertySignature;
      const label = name ? this.#ts.idText(name as TypeScript.Identifier) : "[key: string]";
      const comment = this.#comments.get(member) ?? "";
      return comment + labelled(`${label}${questionToken ? "?" : ""}:`, type ? this.print(type) : "unknown");
    });
  }
}

/** An object type, on one line where that is short. */
export function objectType(members: readonly string[]): string {
  if (members.length === 0) return "{}";
  const line = members.join("; ");
  return line.length > LINE_WIDTH || line.includes("\n") ? `{\n${indent(members.join(";\n"))};\n}` : `{ ${line} }`;
}

/** A union, on one line where that is short. A long one starts with a line break. */
export function unionType(types: readonly string[]): string {
  const distinct = [...new Set(types)];
  const line = distinct.join(" | ");
  const widest = distinct.reduce((width, type) => width + (type.includes("\n") ? 0 : type.length + 3), 0);
  if (distinct.length < 2 || (widest <= LINE_WIDTH && !distinct.some(isBroken))) return line || "never";
  return distinct.map((type) => (isBroken(type) ? type : `\n  | ${type.replaceAll("\n", "\n    ")}`)).join("");
}

/** A type after its `name:` or `type Name =`. */
export function labelled(label: string, type: string): string {
  return isBroken(type) ? label + type : `${label} ${type}`;
}

function isBroken(type: string): boolean {
  return type.startsWith("\n");
}
