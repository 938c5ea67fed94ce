// Whether two schemas say the same, all the way down, however they are put together.

import { includesType } from "../model/schema/allowed.js";
import type { Remainder, Resolved } from "../model/schema/resolved.js";
import type { Pair } from "./change.js";

/** What a schema says by itself, as text, and the schemas inside it. */
export interface Outline {
  text: string;
  inner: Resolved[];
}

/** They accept the same values for the same reasons. Annotations and names may differ. */
export const haveSameRules = samenessBy(rulesOf);

/** Nothing differs that a consumer could notice. */
export const areUnchanged = samenessBy((schema) => {
  const { text, inner } = rulesOf(schema);
  return { text: [text, labelsOf(schema), schema.canonical.name].join(), inner };
});

/** The annotations that matter to consumers. */
export function labelsOf({ annotations }: Resolved): string {
  return canonical([annotations.default, annotations.deprecated, annotations.xml, annotations.format]);
}

/** JSON with sorted keys. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, child: unknown) => {
    if (typeof child !== "object" || child === null || Array.isArray(child)) return child;
    return Object.fromEntries(Object.entries(child).sort(byKey));
  });
}

function byKey([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}

export function rulesOf(schema: Resolved): Outline {
  const inner: Resolved[] = [];
  if (schema.acceptsAnything) return { text: "anything", inner };
  const { types, values, not, conditionals, unions } = schema;
  const note = (child: Resolved | undefined): boolean => child !== undefined && inner.push(child) > 0;
  const remainder = ({ schema: rest, evaluated }: Remainder): unknown => [
    note(rest),
    evaluated.map(({ when, contains, names, ...others }) => [
      when.map(note),
      note(contains),
      names?.toSorted(),
      others,
    ]),
  ];
  const array = ({ prefixItems, items, contains, unevaluated, ...bounds }: Resolved["array"]): unknown => [
    [...prefixItems, items].map(note),
    contains.map(({ schema: item, ...counts }) => [note(item), counts]),
    unevaluated.map(remainder),
    bounds,
  ];
  const object = (rules: Resolved["object"]): unknown => [
    [...rules.properties].sort(byKey).map(([name, one]) => [name, one.required, one.hidden || !note(one.schema)]),
    [...rules.patternProperties].sort(byKey).map(([pattern, one]) => [pattern, one.hidden || !note(one.schema)]),
    [rules.additionalProperties, rules.propertyNames].map(note),
    rules.remainders.map(remainder),
    [rules.closed, rules.hasEmptyProperties, rules.minProperties, rules.maxProperties],
  ];
  const text = canonical([
    types,
    values?.map(canonical).sort(),
    includesType(types, "string") && schema.string,
    includesType(types, "integer") && schema.number,
    includesType(types, "array") && array(schema.array),
    includesType(types, "object") && object(schema.object),
    not.map(note),
    conditionals.map((conditional) => [conditional.if, conditional.then, conditional.else].map(note)),
    unions.map(({ branches, exclusive, tag }) => [
      branches.map(({ own }) => note(own)),
      exclusive,
      tag?.declared && [
        tag.property,
        [...tag.cases.keys()],
        [...tag.cases.values(), tag.absent, tag.unlisted].map((selected) =>
          selected.map((one) => branches.indexOf(one)),
        ),
      ],
    ]),
  ]);
  return { text, inner };
}

interface Verdict {
  differs: boolean;
  /** The pairs that hold this one, and so differ if it does. */
  outer: Verdict[];
}

/** Looks at each pair of schemas once. A pair in a cycle is the same unless a difference is found somewhere in it. */
function samenessBy(outlineOf: (schema: Resolved) => Outline): (schemas: Pair<Resolved>) => boolean {
  const verdicts = new WeakMap<Resolved, Map<Resolved, Verdict>>();
  return (schemas) => {
    const unread: (Pair<Resolved> & { verdict: Verdict })[] = [];
    const verdictOf = (before: Resolved, after: Resolved): Verdict => {
      const known = verdicts.get(before) ?? new Map<Resolved, Verdict>();
      const verdict = known.get(after) ?? { differs: false, outer: [] };
      if (!known.has(after)) unread.push({ before, after, verdict });
      verdicts.set(before, known.set(after, verdict));
      return verdict;
    };
    const asked = verdictOf(schemas.before, schemas.after);
    for (const { before, after, verdict } of unread) {
      const [was, now] = [outlineOf(before), outlineOf(after)];
      const inner =
        was.text === now.text ? was.inner.map((child, at) => verdictOf(child, now.inner[at] ?? child)) : undefined;
      for (const { outer } of inner ?? []) outer.push(verdict);
      const differing = inner?.every(({ differs }) => !differs) ? [] : [verdict];
      for (const each of differing) {
        if (!each.differs) differing.push(...each.outer);
        each.differs = true;
      }
    }
    return !asked.differs;
  };
}
