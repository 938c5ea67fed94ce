// `specwire/gen`: what `specwire generate` does, for build scripts and bundler plugins.
export { formatDiagnostics } from "./cli/report.js";
export { type Diagnostic, DiagnosticError, type Place } from "./diagnostic.js";
export { type Change, type GenerateOptions, type GenerateResult, generate } from "./output/index.js";
