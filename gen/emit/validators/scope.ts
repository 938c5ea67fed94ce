import type { Schema } from "../../load/document.js";
import type { SchemaIndex } from "../../model/schema/schema-index.js";
import type { Facts } from "./facts.js";
import type { Company, HiddenProperties } from "./hidden.js";
import type { Check, Rule } from "./rule.js";

/** Where a schema is used. */
export interface Site {
  /** What to call a validator that is first needed here. */
  hint: string;
  company: Company;
}

/** What the parts of flattening may ask of the whole. */
export interface Scope {
  readonly index: SchemaIndex;
  readonly facts: Facts;
  readonly hidden: HiddenProperties;
  /** The validator of a schema that applies to the same value as its parent. */
  check(schema: Schema, site: Site): Check;
  /** The validator of a body, parameter, property or item, unless it accepts anything. */
  checkOfValue(schema: Schema, site: Site): Check | undefined;
  define(rule: Rule, hint: string): Check;
  isFile(schema: Schema): boolean;
}
