// The one plan for each union, which validators, shapes, types and samples all follow.
import type { Schema } from "../../load/reading/document.js";
import type { Conjunction, UnionChoice } from "./conjunction.js";
import { branchResolver, differInHidden } from "./hidden.js";
import type { Branch, Resolved, Tag, Union } from "./resolved.js";
import { tagOf, tagSchemaOf } from "./tags.js";

// Unions that hold for one value multiply, and those inside each other's branches may too.
const MOST_COMBINATIONS = 128;
const MOST_VARIANTS = 16_384;
// Each level of a deeper nest has variants of its own, so there the lower limit holds.
const USUAL_DEPTH = 5;

/** `merged` gives the schema that holds the union, with more added to it. */
export function unionOf(choice: UnionChoice, all: Conjunction, merged: (added: Schema[]) => Resolved): Union {
  const resolve = branchResolver(choice, all);
  const branches = choice.branches.map((schema, at): Branch => {
    const whole = once(() => merged([schema, tagSchemaOf(choice, at, all)]));
    return {
      own: resolve(schema),
      get whole() {
        return whole();
      },
    };
  });
  // Both look into the properties of the branches, which may lead back here.
  const tag = once((): Tag | undefined => tagOf(choice, branches, all));
  const exclusive = once(() => choice.keyword === "oneOf" && !looksAlike(branches.map(({ own }) => own)));
  return {
    source: choice,
    branches,
    get tag() {
      return tag();
    },
    get exclusive() {
      return exclusive();
    },
  };
}

/** Validators see a file as a string and never see a hidden property, so these cannot tell branches apart. */
function looksAlike(branches: Resolved[]): boolean {
  return branches.some(({ string }) => string.as === "file") || differInHidden(branches);
}

export function variantsOf(schema: Resolved, width = 1, depth = 0): Resolved[] {
  const { unions } = schema;
  const [union] = unions;
  const most = depth < USUAL_DEPTH ? MOST_VARIANTS : MOST_COMBINATIONS;
  if (!union || width * union.branches.length > most) return [schema];
  const combinations = unions.reduce((product, { branches }) => product * branches.length, 1);
  const wholes = union.branches.map(({ whole }) => whole).filter(isSatisfiable);
  if (unions.length > 1 && combinations > MOST_COMBINATIONS) return wholes;
  return wholes.flatMap((whole) => variantsOf(whole, width * wholes.length, depth + 1));
}

/** Finds the contradictions that choosing a branch brings about: in the type, and between two tags. */
export function isSatisfiable(variant: Resolved): boolean {
  const { types } = variant;
  if (types?.length !== 1 || types[0] !== "object") return types?.length !== 0;
  return ![...variant.object.properties.values()].some(
    ({ schema, required }) => required && schema.values?.length === 0,
  );
}

function once<Value>(make: () => Value): () => Value {
  let made: [Value] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}
