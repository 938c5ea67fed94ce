import { isRecord } from "../../runtime/data/record.js";
import { accepts } from "../emit/validators/judge.js";
import { quote } from "../load/reading/problems.js";
import type { Branch, Resolved } from "../model/schema/resolved.js";
import { reachedFrom } from "../model/schema/walk.js";
import { ambiguousPairs, commonValues } from "../samples/overlaps.js";
import type { Warn } from "../support/diagnostic.js";
import { first } from "../support/lists.js";

/** Warns of a `oneOf` that refuses a value which was written for one of its branches, because another takes it too. */
export function warnOfOverlaps(roots: Resolved[], warn: Warn): void {
  const seen = new Set<object>();
  for (const schema of reachedFrom(roots)) {
    for (const union of schema.unions) {
      if (seen.has(union.source) || union.tag?.declared) continue;
      seen.add(union.source);
      for (const pair of ambiguousPairs(union)) {
        const value = first(commonValues(pair), (one) => isMeantFor(one, pair, schema) && !accepts(schema, one));
        if (value === undefined) continue;
        const names = pair.map((branch) => branch.own.canonical.name ?? `branch ${union.branches.indexOf(branch) + 1}`);
        warn(schema.source ?? schema, {
          code: "overlapping-branches",
          message: `The oneOf refuses ${quote(value)}, which matches both ${names.join(" and ")}`,
          remedy: 'Use "anyOf", or set the branches apart with "required", "const" or a discriminator.',
        });
        break;
      }
    }
  }
}

/** An object that mixes the properties of two branches is what a `oneOf` is there to refuse. */
function isMeantFor(value: unknown, pair: Branch[], holder: Resolved): boolean {
  const names = Object.keys(isRecord(value) ? value : {}).filter(
    (name) => !holder.object.properties.get(name)?.required,
  );
  return pair.some(({ own }) => own.variants.some(({ object }) => names.every((name) => object.properties.has(name))));
}
