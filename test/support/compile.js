import ts from "typescript";
import { UNCHECKED } from "../../gen/emit/server/unchecked.js";

const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noFallthroughCasesInSwitch: true,
  noImplicitReturns: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
  types: [],
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
};

/** What a user's strictest compiler says of these files, generated tables too, against the built package. */
export function compileErrors(...files) {
  const host = ts.createCompilerHost(STRICTEST);
  host.readFile = (file) => ts.sys.readFile(file)?.replace(UNCHECKED, "");
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram(files, STRICTEST, host));
  return diagnostics.map(
    ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
  );
}
