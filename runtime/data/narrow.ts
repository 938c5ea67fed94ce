// Finds the branches of a union that can describe a value, by what shows at one level: its type, its tag, its listed
// values and its required properties. Mostly that leaves one. Otherwise the branches' validators decide, in branch.ts.
import { STEPS, spendWork } from "./budget.js";
import { concealing, mergeArrays, mergeObjects, refineObject, type Siblings, sharedNames } from "./merge.js";
import { type Fields, getField, isRecord } from "./record.js";
import {
  type ArrayShape,
  anyShape,
  branchesOf,
  type ObjectShape,
  type Primitive,
  type Shape,
  type SingleShape,
  type Test,
  type UnionShape,
} from "./shape.js";
import { shortlistOf } from "./shortlist.js";

/** A value that is being matched with a union. */
export interface Subject {
  /** The scalars inside it are still text. */
  readonly asText?: boolean;
  /** Whether it passes a test when it is taken to have this shape. With `cut`, without what that does not declare. */
  passes?(test: Test, shape: SingleShape, cut: boolean): boolean;
}

const AS_VALUE: Subject = {};
const AS_TEXT: Subject = { asText: true };

/**
 * A shape that declares all that the branches which may describe `value` declare, for a reader that has only an outline
 * of it so far. Where no branch has its type, the result is the first. For a whole value, use `branchOf`.
 */
export function narrow(shape: Shape, value: unknown, asText = false): SingleShape {
  return shape.type === "union" ? choose(shape, value, asText ? AS_TEXT : AS_VALUE) : shape;
}

export function choose(union: UnionShape, value: unknown, subject: Subject): SingleShape {
  const plan = planOf(union);
  const structure = Array.isArray(value)
    ? chooseArray(plan, subject)
    : isRecord(value) && !(value instanceof Date) && chooseObject(plan, value, subject);
  if (structure) return structure;
  if (structure === false || !plan.takesAny) return chooseScalar(plan, value, subject);
  return narrow(union.direction ? anyShape : concealing(plan.branches), value);
}

/** What is known of a union before any value is. */
interface Plan {
  readonly union: UnionShape;
  readonly branches: SingleShape[];
  readonly arrays: ArrayShape[];
  readonly objects: Siblings;
  readonly takesAny: boolean;
  readonly tests: Map<SingleShape, Test[]>;
  /** By each value of the tag, and under `undefined` for an object without it. */
  readonly tagged: Map<unknown, Siblings>;
  readonly unlisted: Siblings | undefined;
}

const plans = new WeakMap<UnionShape, Plan>();

function planOf(union: UnionShape): Plan {
  let plan = plans.get(union);
  if (plan) return plan;
  spendWork(STEPS.table * (4 + union.of.length));
  const branches = [...new Set(union.of)].filter((branch) => !branch.conditional);
  const siblings = (shapes: readonly SingleShape[] = []): Siblings | undefined => {
    const objects = [...new Set(shapes)].filter((shape) => shape.type === "object");
    const left = objects.filter((object) => branches.includes(object));
    return left.length > 0 ? { objects: left, direction: union.direction } : undefined;
  };
  const tests = new Map<SingleShape, Test[]>();
  for (const [shape, test] of union.tests ?? []) tests.set(shape, [...(tests.get(shape) ?? []), test]);
  const { cases = [], absent, unlisted } = union.tag ?? {};
  const tagged = [...cases, [undefined, ...(absent ?? [])] as const].flatMap(([value, ...shapes]) => {
    const selected = siblings(shapes);
    return selected ? [[value, selected] as const] : [];
  });
  plan = {
    union,
    branches,
    arrays: branches.filter((branch) => branch.type === "array"),
    objects: siblings(branches) ?? { objects: [] },
    takesAny: branches.some(({ type }) => type === "any"),
    tests,
    tagged: new Map(tagged),
    unlisted: siblings(unlisted),
  };
  plans.set(union, plan);
  return plan;
}

/** Whether a scalar branch of the union takes the value, which is of its type and as validators see it. */
export function admits(union: UnionShape, branch: SingleShape, value: unknown): boolean {
  return (
    allowsValue(branch, value, false) &&
    (planOf(union)
      .tests.get(branch)
      ?.some((test) => test(value)) ??
      true)
  );
}

function chooseScalar({ branches, tests }: Plan, value: unknown, subject: Subject): SingleShape {
  spendWork(STEPS.branch * branches.length);
  const typed = branches.filter((branch) => hasType(branch, value));
  const listed = preferring(typed, (branch) => allowsValue(branch, value, false));
  const valid = preferring(listed, (branch) => isValid(branch, tests, subject, false));
  const declared = valid.find(({ type }) => type === typeof value) ?? valid.find(({ type }) => type !== "any");
  return declared ?? valid[0] ?? branches[0] ?? anyShape;
}

function chooseArray(plan: Plan, subject: Subject): ArrayShape | undefined {
  const valid = validAmong(plan.arrays, plan, subject);
  if (valid.length === 0 && plan.takesAny) return undefined;
  const refined = (shape: ArrayShape): ArrayShape[] => {
    const holding = refinementsThatHold(shape, subject).flatMap(refined);
    return holding.length === 0 ? [shape] : subject.passes ? holding : [shape, ...holding];
  };
  return mergeArrays((valid.length > 0 ? valid : plan.arrays).flatMap(refined), plan.union.direction);
}

function chooseObject(plan: Plan, value: Fields, subject: Subject): ObjectShape | undefined {
  const { asText = false } = subject;
  const siblings = selectedByTag(plan, value, asText) ?? plan.objects;
  const shortlisted = validByShortlist(siblings.objects, value, plan, subject);
  const possible = shortlisted ?? possibleAmong(siblings.objects, value, asText);
  const valid = shortlisted ?? validAmong(possible, plan, subject);
  if (valid.length === 0 && (plan.takesAny || possible.length === 0)) return undefined;
  // With no verdict to go by, as for an invalid reply, the types of the properties are the last evidence.
  const isJudged = valid.length > 0 && subject.passes && valid.every((branch) => plan.tests.has(branch));
  const left = valid.length > 0 ? valid : possible;
  const chosen = isJudged || asText ? left : preferring(left, (branch) => hasDeclaredTypes(branch, value));
  const refined = (shape: ObjectShape): ObjectShape =>
    shape.when ? refineObject(shape, refinementsThatHold(shape, subject).map(refined), value, !subject.passes) : shape;
  return mergeObjects(chosen.map(refined), value, siblings);
}

/** The objects whose listed values the value departs from the least, and of those the ones whose required properties it has. */
function possibleAmong(objects: ObjectShape[], value: Fields, asText: boolean): ObjectShape[] {
  if (objects.length < 2) return objects;
  spendWork(STEPS.copy * objects.length);
  const listed = fewest(objects, (branch) => countUnlisted(branch, value, asText));
  return preferring(listed, (branch) => hasRequired(branch, value));
}

/** The valid objects, less some that would add nothing to them. It gives `undefined` where all must be looked at. */
function validByShortlist(
  objects: ObjectShape[],
  value: Fields,
  plan: Plan,
  subject: Subject,
): ObjectShape[] | undefined {
  const { asText = false, passes } = subject;
  const shortlist = shortlistOf(objects, value);
  if (!shortlist || !(passes || asText || shortlist.isComplete)) return undefined;
  const isPossible = (branch: ObjectShape): boolean => {
    spendWork(STEPS.copy);
    return hasRequired(branch, value) && countUnlisted(branch, value, asText) === 0;
  };
  const holds = (branch: ObjectShape): boolean => isValid(branch, plan.tests, subject, false);
  if (shortlist.branches.length === 0) {
    // Every branch declares this value's properties alike, so the first that is valid will do.
    const first = objects.find((branch) => isPossible(branch) && holds(branch));
    return first && [first];
  }
  const possible = shortlist.branches.filter(isPossible);
  const needsNoTrial = shortlist.isComplete && possible.length === 1 && !plan.takesAny;
  const valid = needsNoTrial ? possible : possible.filter(holds);
  return valid.length > 0 ? valid : undefined;
}

function selectedByTag(
  { union: { tag }, tagged, unlisted }: Plan,
  value: Fields,
  asText: boolean,
): Siblings | undefined {
  if (!tag) return undefined;
  const given = getField(value, tag.property);
  if (given === undefined) return tagged.get(undefined);
  const selected = tagged.get(typeof given === "bigint" ? Number(given) : given);
  if (selected || !asText) return selected ?? unlisted;
  for (const [listed, siblings] of tagged) if (typeof listed !== "string" && `${listed}` === given) return siblings;
  return unlisted;
}

/** A branch that takes the value as it is comes before one that takes it only without its undeclared properties. */
function validAmong<Branch extends SingleShape>(branches: Branch[], plan: Plan, subject: Subject): Branch[] {
  if (branches.length < 2 && !plan.takesAny) return branches;
  const valid = branches.filter((branch) => isValid(branch, plan.tests, subject, false));
  return valid.length > 0 ? valid : branches.filter((branch) => isValid(branch, plan.tests, subject, true));
}

function isValid(branch: SingleShape, tests: Plan["tests"], { passes }: Subject, cut: boolean): boolean {
  return !passes || (tests.get(branch)?.some((test) => passes(test, branch, cut)) ?? true);
}

function refinementsThatHold<Kind extends ObjectShape | ArrayShape>(shape: Kind, { passes }: Subject): Kind[] {
  const holding = shape.when?.filter(([test, refined]) => !passes || passes(test, refined, false)) ?? [];
  return holding.map(([, refined]) => refined as Kind);
}

/** A test that no branch passes tells nothing. */
function preferring<Branch>(branches: Branch[], test: (branch: Branch) => boolean): Branch[] {
  const passed = branches.length > 1 ? branches.filter(test) : branches;
  return passed.length > 0 ? passed : branches;
}

function fewest<Branch>(branches: Branch[], count: (branch: Branch) => number): Branch[] {
  if (branches.length < 2) return branches;
  const counts = branches.map(count);
  const least = counts.reduce((one, other) => Math.min(one, other));
  return branches.filter((_, index) => counts[index] === least);
}

type Listing = [name: string, shapes: readonly SingleShape[]][];

const listings = new WeakMap<ObjectShape, Listing>();

/** The properties for which the branch lists values. */
function listingOf(branch: ObjectShape): Listing {
  let listing = listings.get(branch);
  if (!listing) {
    listing = Object.entries(branch.properties).map(([name, shape]) => [name, branchesOf(shape)]);
    listing = listing.filter(([, shapes]) => shapes.some((shape) => "values" in shape));
    listings.set(branch, listing);
  }
  return listing;
}

/** The number of the value's properties that have none of the values which the branch lists for them. */
function countUnlisted(branch: ObjectShape, value: Fields, asText: boolean): number {
  let count = 0;
  for (const [name, shapes] of listingOf(branch)) {
    const field = getField(value, name);
    if (field !== undefined && !shapes.some((shape) => allowsValue(shape, field, asText))) count++;
  }
  return count;
}

function hasRequired({ required }: ObjectShape, value: Fields): boolean {
  return !required || required.every((name) => getField(value, name) !== undefined);
}

function hasDeclaredTypes(branch: ObjectShape, value: Fields): boolean {
  return sharedNames(branch, value).every((name) =>
    branchesOf(branch.properties[name] ?? anyShape).some((shape) => hasType(shape, value[name])),
  );
}

function hasType({ type }: SingleShape, value: unknown): boolean {
  switch (type) {
    case "any":
      return true;
    case "null":
      return value === null;
    case "boolean":
      return typeof value === "boolean";
    case "string":
      return typeof value === "string" || value instanceof Date;
    case "bytes":
      return typeof value === "string" || value instanceof Uint8Array;
    case "file":
      return typeof value === "string" || value instanceof Blob;
    case "array":
      return Array.isArray(value);
    case "object":
      return isRecord(value) && !(value instanceof Date);
    case "number":
      return typeof value === "number" || typeof value === "bigint";
    default:
      return Number.isInteger(value) || typeof value === "bigint";
  }
}

function allowsValue(shape: SingleShape, field: unknown, asText: boolean): boolean {
  if (shape.type === "null") return field === null || asText;
  if (shape.type === "array" || shape.type === "object" || !shape.values) return true;
  // Bytes, a `Date` or a `bigint` may stand for a listed value, which only a validator can tell.
  if (typeof field === "object" ? field !== null : typeof field === "bigint") return true;
  return shape.values.some((allowed: Primitive) => allowed === field || (asText && String(allowed) === field));
}
