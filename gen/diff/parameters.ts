// Compares what a parameter or a header has besides its schema.
import type { Parameter } from "../load/reading/document.js";
import type { Api } from "../model/api.js";
import { essenceOf } from "../model/content.js";
import { compareDeprecation } from "./annotations.js";
import { both, type Finding, type Flow, levelOf, type Pair } from "./change.js";

export function compareParameter(parameters: Pair<Parameter>, old: { api: Api }, flow: Flow): Finding[] {
  const { before, after } = parameters;
  const findings = compareDeprecation(parameters);
  if (before.name !== after.name) {
    const message = `it was called ${JSON.stringify(before.name)} in the generated client`;
    findings.push({ level: "breaking", rule: "parameter-renamed", message });
  }
  const { types = [] } = old.api.resolve(before.schema, flow.direction);
  const styles = both(parameters, (parameter) => styleOf(parameter, types));
  if (styles.before !== styles.after) {
    const message = `it is now written as ${styles.after}, and was as ${styles.before}`;
    findings.push({ level: "breaking", rule: "style-changed", message });
  }
  if (Boolean(before.wildcard) !== Boolean(after.wildcard)) {
    const message = `it ${after.wildcard ? "now" : "no longer"} takes the rest of the path`;
    findings.push({ level: levelOf({ narrower: before.wildcard }, flow), rule: "wildcard-changed", message });
  }
  if (Boolean(before.allowEmptyValue) !== Boolean(after.allowEmptyValue)) {
    const message = `it may ${after.allowEmptyValue ? "now" : "no longer"} be sent empty`;
    findings.push({ level: after.allowEmptyValue ? "compatible" : "warning", rule: "empty-value-changed", message });
  }
  return findings;
}

/** How a parameter is written, as far as that shows in values of these types. */
function styleOf({ mediaType, style, explode }: Parameter, types: readonly string[]): string {
  if (mediaType !== undefined) return essenceOf(mediaType);
  const hasParts = types.includes("object") || types.includes("array");
  if (!hasParts) return style === "label" || style === "matrix" ? style : "plain text";
  const explodeShows = style !== "deepObject" && (style !== "simple" || types.includes("object"));
  return explodeShows ? `${style} ${explode ? "with" : "without"} explode` : style;
}
