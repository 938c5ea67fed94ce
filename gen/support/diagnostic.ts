export interface Place {
  file: string;
  /** Both count from 1. */
  line: number;
  column: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  /** The kind of problem, in kebab case. Diagnostics of one kind are shown as a group. */
  code: string;
  message: string;
  remedy: string;
  place?: Place;
  /** Other places that take part, such as the first use of a repeated name. */
  related?: Place[];
}

/** Records a warning about a node of the normalised document: an operation, parameter, media type or schema. */
export type Warn = (node: object, warning: Pick<Diagnostic, "code" | "message" | "remedy">) => void;

/** A failure that the user can fix. It is shown as its diagnostics, never as a stack trace. */
export class DiagnosticError extends Error {
  override name = "DiagnosticError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.find(({ severity }) => severity === "error")?.message);
    this.diagnostics = diagnostics;
  }
}
