// Keywords that leave the set of values alone, and still matter to consumers.
import type { Resolved } from "../model/schema/resolved.js";
import { both, type Finding, type Flow, type Pair } from "./change.js";
import { canonical } from "./sameness.js";

export function compareAnnotations(schemas: Pair<Resolved>, { sent }: Flow): Finding[] {
  const annotations = both(schemas, (schema) => schema.annotations);
  const defaults = both(annotations, (each) => canonical(each.default) ?? "none");
  const findings = compareDeprecation(annotations);
  if (sent && defaults.before !== defaults.after) {
    const message = `the default changed from ${defaults.before} to ${defaults.after}`;
    findings.push({ level: defaults.before === "none" ? "compatible" : "warning", rule: "default-changed", message });
  }
  if (canonical(annotations.before.xml ?? {}) !== canonical(annotations.after.xml ?? {}))
    findings.push({ level: "warning", rule: "xml-changed", message: "the value is written differently in XML" });
  // No validator checks precision, but a server or a client in another language rounds to it.
  const { before: was = "double", after: now = "double" } = both(annotations, ({ format }) => format);
  if ([was, now].sort().join() === "double,float") {
    const level = sent === (now === "float") ? "warning" : "compatible";
    findings.push({ level, rule: "format-changed", message: `format changed from ${was} to ${now}` });
  }
  return findings;
}

export function compareDeprecation({ before, after }: Pair<{ deprecated?: boolean }>): Finding[] {
  const isNew = after.deprecated && !before.deprecated;
  return isNew ? [{ level: "compatible", rule: "deprecated", message: "it is now deprecated" }] : [];
}
