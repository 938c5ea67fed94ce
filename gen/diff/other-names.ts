// Compares what two objects allow under the names that are not among their `properties`.
import { matches } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { otherNames } from "../samples/containers.js";
import { makeSmallest } from "../samples/sample.js";
import { both, type Finding, type Flow, levelOf, type Pair, type Roles, rolesOf } from "./change.js";
import { findText } from "./patterns.js";

/** A key of `patternProperties`, or `undefined` for the names that match none. */
type Pattern = string | undefined;

export function compareClosing(objects: Pair<Resolved>, flow: Flow): Finding[] {
  const { before, after } = both(objects, ({ object }) => object);
  if (before.closed === after.closed) return [];
  // A reply has no undeclared properties unless it is a map, and only a consumer that validates replies minds them.
  const becomesMap = !flow.sent && after.additionalProperties !== undefined && !after.hasEmptyProperties;
  const level = becomesMap ? "warning" : levelOf({ narrower: after.closed }, flow);
  const message = `undeclared properties are ${after.closed ? "no longer" : "now"} allowed`;
  return [
    {
      level,
      rule: after.closed ? "object-closed" : "object-opened",
      message,
      cause: { keyword: "additionalProperties" },
    },
  ];
}

/** The pairs of schemas that can apply to one name, each with such a name. `constant` resolves `true` and `false`. */
export function pairOtherNames(
  objects: Pair<Resolved>,
  flow: Flow,
  constant: (schema: boolean) => Resolved,
): { step: string; key: string; schemas: Pair<Resolved> }[] {
  const schemaOf = ({ object }: Resolved, pattern: Pattern): Resolved =>
    pattern === undefined
      ? (object.additionalProperties ?? constant(!object.closed))
      : (object.patternProperties.get(pattern)?.schema ?? constant(true));
  const roles = rolesOf(objects, flow);
  return patternPairs(roles).flatMap(({ source, target }) => {
    const key = nameFor({ source, target }, roles);
    if (key === null) return [];
    const [was, now] = flow.sent ? [source, target] : [target, source];
    const schemas = { before: schemaOf(objects.before, was), after: schemaOf(objects.after, now) };
    return { step: (source ?? target) === undefined ? ".*" : `./${source ?? target}/`, key, schemas };
  });
}

function patternsOf({ object }: Resolved): string[] {
  return [...object.patternProperties.keys()];
}

/** A pattern that both versions have meets only itself. Any other may share names with all of the other version's. */
function patternPairs(objects: Roles<Resolved>): Roles<Pattern>[] {
  const [sources, targets] = [patternsOf(objects.source), patternsOf(objects.target)];
  const ofPatterns = targets.flatMap((target) =>
    (sources.includes(target) ? [target] : [...sources, undefined]).map((source) => ({ source, target })),
  );
  const dropped: Pattern[] = sources.filter((source) => !targets.includes(source));
  // Closing or opening an object is a finding of its own.
  const others = objects.source.object.closed === objects.target.object.closed ? [undefined] : [];
  return [...ofPatterns, ...[...dropped, ...others].map((source) => ({ source, target: undefined }))];
}

/** A name that falls under both patterns, or `null` where there is provably none. */
function nameFor(patterns: Roles<Pattern>, objects: Roles<Resolved>): string | null {
  const roles = ["source", "target"] as const;
  const matching = roles.flatMap((role) => patterns[role] ?? []);
  const failing = roles.flatMap((role) => (patterns[role] === undefined ? patternsOf(objects[role]) : []));
  const fits = (name: string): boolean =>
    roles.every((role) => !objects[role].object.properties.has(name)) &&
    matching.every((pattern) => matches(pattern, name)) &&
    !failing.some((pattern) => matches(pattern, name));
  const plausible = [0, 1].flatMap((index) => otherNames(objects.source.object, index, makeSmallest)).find(fits);
  if (plausible !== undefined) return plausible;
  const shortest = findText(matching, failing);
  if (shortest === null) return null;
  return [`${shortest ?? ""}key`, shortest ?? ""].find(fits) ?? "key";
}
