// Follows a union's plan: by the value's type, then by its tag, and only then by trying each branch that is left. So a
// valid value meets one branch, and an invalid one gets that branch's errors.
import { MISSING } from "../../../runtime/data/validation/report.js";
import type { JsonType } from "../../load/reading/document.js";
import { ALL_TYPES, includesType } from "../../model/schema/allowed.js";
import type { Branch, Resolved, Tag, Union } from "../../model/schema/resolved.js";
import { append } from "../../support/lists.js";
import { literal, member, quote } from "../code.js";
import { block, type Call, mustBe, type Scope, TYPE_TESTS } from "./scope.js";
import { lacks } from "./structures.js";

/** Objects come last, where a `switch` needs no block around it. */
const KINDS: readonly JsonType[] = [...ALL_TYPES.filter((type) => type !== "integer" && type !== "object"), "object"];

/** Statements that end in a `return`, for a value that is known to have one of the `types`. */
export function unionStatements(union: Union, types: Resolved["types"], scope: Scope): string[] {
  const { branches, tag } = union;
  const positions = new Map(branches.map((branch, at) => [branch, at + 1]));
  const allows = (given: Resolved["types"], kind: JsonType): boolean =>
    includesType(given, kind === "number" ? "integer" : kind);
  const usesTag = tag !== undefined && !tag.hidden;
  const first = scope.calls();

  const trial: Trial = (tried, exclusive) => {
    // Branches that are tried in turn all meet the same value.
    const callOf = (): Call => (tried.length > 1 ? scope.calls() : first);
    const names = tried.map((branch) => callOf()(branch.own, `Option${positions.get(branch)}`));
    if (names.length === 1) return `${names[0]}(data, report)`;
    return `${exclusive ? "oneOf" : "anyOf"}(data, report, [${(exclusive ? names : [...new Set(names)]).join(", ")}])`;
  };

  const groups = grouped(
    KINDS.filter((kind) => allows(types, kind) && !(kind === "object" && usesTag)).map((kind) => [
      kind,
      branches.filter(({ own }) => allows(own.types, kind)),
    ]),
    positions,
  );
  const last = usesTag && allows(types, "object") ? tagStatements(tag, union.exclusive, trial, positions) : [];
  const statements = groups.map(([kinds, tried], at) => {
    const [only] = tried;
    // The test of the kind has done the work, unless the kind is number and the branch wants an integer.
    const isDone = tried.length === 1 && only?.own.asksOnlyType && !only.own.types?.includes("integer");
    const result = `return ${isDone ? "true" : trial(tried, union.exclusive && !tag?.declared)};`;
    const isLast = last.length === 0 && at === groups.length - 1;
    return isLast ? result : `if (${kinds.map((kind) => TYPE_TESTS[kind][0]).join(" || ")}) ${result}`;
  });
  return [...statements, ...last];
}

type Trial = (branches: Branch[], exclusive: boolean) => string;

function tagStatements(tag: Tag, exclusive: boolean, trial: Trial, positions: Map<Branch, number>): string[] {
  const { property, cases, absent, unlisted, declared } = tag;
  const orRefuse = (tried: Branch[], message: () => string): string =>
    `return ${tried.length > 0 ? trial(tried, exclusive) : `fail(report?.at(${quote(property)}), ${quote(message())})`};`;
  return [
    `if (${lacks(property)}) ${orRefuse(absent, () => MISSING)}`,
    ...block(`switch (data${member(property)})`, [
      ...grouped([...cases], positions).map(
        ([values, tried]) =>
          `${values.map((value) => `case ${literal(value)}:`).join(" ")} return ${trial(tried, exclusive && !declared)};`,
      ),
      `default: ${orRefuse(unlisted, () => mustBe([...cases.keys()]))}`,
    ]),
  ];
}

/** Gathers the keys that lead to the same branches. */
function grouped<Key>(entries: [Key, Branch[]][], positions: Map<Branch, number>): [Key[], Branch[]][] {
  const groups = new Map<string, [Key, Branch[]][]>();
  for (const entry of entries) append(groups, entry[1].map((branch) => positions.get(branch)).join(), entry);
  return [...groups.values()].map((group) => [group.map(([key]) => key), group[0]?.[1] ?? []]);
}
