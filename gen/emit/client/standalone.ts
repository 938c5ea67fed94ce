// Prepares a built module to share a file with others.
import type { ProgramNode } from "rollup";

interface SyntaxNode {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

type Declarator = SyntaxNode & { id: SyntaxNode; init: SyntaxNode | null };

const FUNCTIONS = ["ArrowFunctionExpression", "FunctionExpression"];
const CALLS = ["CallExpression", "NewExpression"];
const INERT = [
  "Literal",
  "Identifier",
  "ArrayExpression",
  "ObjectExpression",
  "Property",
  "UnaryExpression",
  "TemplateLiteral",
  "TemplateElement",
];
const PURE = "/* @__PURE__ */ ";

/**
 * A bundler drops an unused module of a package that has no side effects. Within one file, it drops a constant only
 * if it can see that making it has none, so this marks each that it would doubt. It also parts the statements with the
 * blank lines that the compiler took out.
 */
export function standalone(built: string, parse: (text: string) => ProgramNode): string {
  const text = withoutClassAliases(built);
  const edits: [start: number, end: number, text: string][] = [];
  for (const statement of parse(text).body as unknown as SyntaxNode[]) {
    const { declarations = [] } = (statement.declaration ?? statement) as { declarations?: Declarator[] };
    for (const declarator of declarations) edits.push([declarator.start, declarator.end, marked(declarator, text)]);
    if (statement.type !== "ImportDeclaration") edits.push([statement.end, statement.end, "\n"]);
  }
  return edits.reduceRight((result, [start, end, edit]) => result.slice(0, start) + edit + result.slice(end), text);
}

/** The compiler has some classes refer to themselves through a variable, whose assignment is a side effect. */
function withoutClassAliases(text: string): string {
  let result = text.replace(/^var _[a-z](, _[a-z])*;\n/m, "");
  const aliases = [...text.matchAll(/^(_[a-z]) = (\w+);\n/gm)];
  for (const [assignment, alias, name = ""] of aliases)
    result = result.replace(assignment, "").replace(new RegExp(`\\b${alias}\\b`, "g"), name);
  return aliases.length > 0 ? result : text;
}

function marked(declarator: Declarator, text: string): string {
  const { id, init } = declarator;
  const source = ({ start, end }: SyntaxNode): string => text.slice(start, end);
  if (!init) return source(id);
  const isPlainCall = CALLS.includes(init.type) && isName(init.callee as SyntaxNode) && isInert(init.arguments);
  const value = isInert(init) ? source(init) : PURE + (isPlainCall ? source(init) : `(() => (${source(init)}))()`);
  if (id.type === "Identifier") return `${source(id)} = ${value}`;
  const items = id.type === "ArrayPattern" && isInert(init) ? (init.elements as SyntaxNode[] | undefined) : undefined;
  if (items) return items.map((item, index) => `${namesIn(id)[index]} = ${source(item)}`).join(", ");
  // Destructuring may run a getter or an iterator, so each name gets a declaration of its own.
  return namesIn(id)
    .map((name) => `${name} = ${PURE}((${source(id)}) => ${name})(${value})`)
    .join(",\n    ");
}

function namesIn(pattern: SyntaxNode | null): string[] {
  if (!pattern) return [];
  if (pattern.type === "Identifier") return [pattern.name as string];
  const { elements, properties, value, left, argument } = pattern;
  return ([elements ?? properties ?? value ?? left ?? argument].flat() as SyntaxNode[]).flatMap(namesIn);
}

function isInert(node: unknown): boolean {
  if (Array.isArray(node)) return node.every(isInert);
  const { type } = Object(node) as Partial<SyntaxNode>;
  if (type === undefined || FUNCTIONS.includes(type)) return true;
  return INERT.includes(type) && Object.values(node as SyntaxNode).every(isInert);
}

function isName(node: SyntaxNode): boolean {
  return node.type === "Identifier" || (node.type === "MemberExpression" && isName(node.object as SyntaxNode));
}
