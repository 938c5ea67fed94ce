// Reads the handlers folder, which belongs to the user, to learn where each handler now lives.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type TypeScript from "typescript";
import { hasBanner, readText } from "./disk.js";
import { loadTypeScript } from "./project.js";

export interface HandlerModule {
  /** Relative to the handlers folder. */
  file: string;
  exports: Set<string>;
  /** The names of methods and properties, which is how handlers stand in an object or a class. */
  members: Set<string>;
  /** Each use of the type `Handlers["name"]`. */
  typedAs: { operation: string; line: number; column: number }[];
}

export function scanHandlers(folder: string): HandlerModule[] {
  const sources = sourceFiles(folder, "")
    .map((file) => ({ file, text: readText(join(folder, file)) }))
    .filter(({ text }) => !hasBanner(text));
  if (sources.length === 0) return [];
  const ts = loadTypeScript();
  return sources.map(({ file, text }) => scanModule(ts, ts.createSourceFile(file, text, ts.ScriptTarget.Latest)));
}

function sourceFiles(folder: string, inner: string): string[] {
  const entries = existsSync(folder) ? readdirSync(join(folder, inner), { withFileTypes: true }) : [];
  return entries
    .filter(({ name }) => !/^\.|^(node_modules|__tests__|__mocks__)$|\.(d|test|spec)\.\w+$/.test(name))
    .flatMap((entry) => {
      if (entry.isDirectory()) return sourceFiles(folder, `${inner}${entry.name}/`);
      return /\.[cm]?[jt]sx?$/.test(entry.name) && existsSync(join(folder, inner, entry.name))
        ? [inner + entry.name]
        : [];
    })
    .sort();
}

function scanModule(ts: typeof TypeScript, source: TypeScript.SourceFile): HandlerModule {
  const exports = new Set(source.statements.flatMap((statement) => exportedNames(ts, statement)));
  const module: HandlerModule = { file: source.fileName, exports, members: new Set(), typedAs: [] };
  const visit = (node: TypeScript.Node): void => {
    if ((ts.isObjectLiteralElement(node) || ts.isClassElement(node)) && node.name && "text" in node.name)
      module.members.add(node.name.text);
    const operation = operationOfType(ts, node);
    if (operation !== undefined) {
      const { line, character } = source.getLineAndCharacterOfPosition(node.getStart(source));
      module.typedAs.push({ operation, line: line + 1, column: character + 1 });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return module;
}

function exportedNames(ts: typeof TypeScript, statement: TypeScript.Statement): string[] {
  if (ts.isExportDeclaration(statement)) {
    const { exportClause: clause, isTypeOnly } = statement;
    return clause && !isTypeOnly && ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [];
  }
  if (!ts.isVariableStatement(statement) && !ts.isFunctionDeclaration(statement)) return [];
  const modifiers = statement.modifiers?.map(({ kind }) => kind) ?? [];
  if (!modifiers.includes(ts.SyntaxKind.ExportKeyword) || modifiers.includes(ts.SyntaxKind.DefaultKeyword)) return [];
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  return declarations.flatMap(({ name }) => boundNames(ts, name));
}

function boundNames(ts: typeof TypeScript, name: TypeScript.BindingName | undefined): string[] {
  if (!name || ts.isIdentifier(name)) return name ? [name.text] : [];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(ts, element.name) : []));
}

function operationOfType(ts: typeof TypeScript, node: TypeScript.Node): string | undefined {
  if (!ts.isIndexedAccessTypeNode(node)) return undefined;
  const { objectType, indexType } = node;
  const isHandlers =
    ts.isTypeReferenceNode(objectType) && "text" in objectType.typeName && objectType.typeName.text === "Handlers";
  return isHandlers && ts.isLiteralTypeNode(indexType) && ts.isStringLiteral(indexType.literal)
    ? indexType.literal.text
    : undefined;
}
