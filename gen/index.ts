// `specwire/gen`: what `specwire generate` does, for build scripts and bundler plugins.
export { formatDiagnostics } from "./cli/support/report.js";
export { type Change, type GenerateOptions, type GenerateResult, generate } from "./output/index.js";
export { type Diagnostic, DiagnosticError, type Place } from "./support/diagnostic.js";
