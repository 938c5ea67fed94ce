import { DiagnosticError } from "../../support/diagnostic.js";
import { UsageError } from "./command.js";

/** Shows why a command failed, and gives its exit status. Only a fault of specwire itself gets a stack trace. */
export async function reportFailure(error: unknown): Promise<1 | 2> {
  console.error(await describeFailure(error));
  return error instanceof UsageError ? 2 : 1;
}

export async function describeFailure(error: unknown): Promise<string> {
  if (error instanceof DiagnosticError) {
    const { formatDiagnostics } = await import("./report.js");
    return formatDiagnostics(error.diagnostics);
  }
  if (error instanceof UsageError || (error instanceof Error && "syscall" in error)) return `error: ${error.message}`;
  const trace = error instanceof Error ? error.stack : String(error);
  return `specwire failed unexpectedly. Please report this, with the document if you can.\n${trace}`;
}
