// Keywords that leave the set of values alone, and still matter to consumers.
import type { Schema } from "../load/document.js";
import { both, type Finding, type Flow, type Pair } from "./change.js";
import { canonical, type Variants } from "./variants.js";

export function compareAnnotations(schemas: Pair<Schema[]>, sides: Pair<Variants>, { sent }: Flow): Finding[] {
  const nodes = {
    before: schemas.before.flatMap((schema) => sides.before.index.conjuncts(schema)),
    after: schemas.after.flatMap((schema) => sides.after.index.conjuncts(schema)),
  };
  const defaults = both(nodes, (list) => canonical(list.find((node) => "default" in node)?.default) ?? "none");
  const xml = both(nodes, (list) => canonical(Object.assign({}, ...list.map((node) => node.xml).reverse())));
  const findings = compareDeprecation(both(nodes, (list) => ({ deprecated: list.some((node) => node.deprecated) })));
  if (sent && defaults.before !== defaults.after) {
    const message = `the default changed from ${defaults.before} to ${defaults.after}`;
    findings.push({ level: defaults.before === "none" ? "compatible" : "warning", rule: "default-changed", message });
  }
  if (xml.before !== xml.after)
    findings.push({ level: "warning", rule: "xml-changed", message: "the value is written differently in XML" });
  return findings;
}

export function compareDeprecation({ before, after }: Pair<{ deprecated?: boolean }>): Finding[] {
  const isNew = after.deprecated && !before.deprecated;
  return isNew ? [{ level: "compatible", rule: "deprecated", message: "it is now deprecated" }] : [];
}
