// The results of `specwire test`, for a person and for a CI server.
import { append } from "../../support/lists.js";
import { printable } from "../../support/printable.js";
import { type Finding, linesOf, type OperationResult, type Results } from "../../tester/results.js";
import { counted } from "./counted.js";

const MOST_SHOWN = 10;

export function failuresOf({ findings }: OperationResult, strict: boolean): Finding[] {
  return findings.filter(({ severity }) => strict || severity === "failure");
}

export function textReport({ operations, stopped }: Results, strict: boolean): string {
  const called = operations.filter(({ requests }) => requests > 0);
  const failed = called.filter((result) => failuresOf(result, strict).length > 0);
  const unproven = called.filter(({ succeeded }) => !succeeded);
  const warnings = called.flatMap((result) =>
    result.findings
      .filter(({ severity }) => !strict && severity === "warning")
      .map(({ message }) => ({ result, message })),
  );
  const sum = (count: (result: OperationResult) => number): number => called.reduce((all, one) => all + count(one), 0);
  const totals = [
    `${called.length} of ${counted(operations.length, "operation")} called`,
    counted(
      sum(({ requests }) => requests),
      "request",
    ),
    counted(
      sum((result) => failuresOf(result, strict).length),
      "failure",
    ),
    ...(unproven.length > 0 ? [`${unproven.length} with no success`] : []),
  ];
  return [
    ...failed.map((result) => `FAIL ${titleOf(result)}\n${describe(failuresOf(result, strict), MOST_SHOWN)}`),
    grouped(
      "Warnings",
      warnings.map(({ result, message }) => [`The server ${message}`, result]),
    ),
    grouped(
      "Never got a success",
      unproven.map((result) => [whyNoSuccess(result), result]),
    ),
    grouped(
      "Not called",
      operations.flatMap((result) => (result.skipped ? [[result.skipped, result]] : [])),
    ),
    stopped && `The run stopped early, since ${printable(stopped)}`,
    totals.join(", "),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function titleOf({ operation: { name, method, path } }: OperationResult): string {
  return printable(`${method} ${path} (${name})`);
}

function describe(findings: readonly Finding[], most = findings.length): string {
  const shown = findings.slice(0, most).map((finding) => `  ${linesOf(finding).join("\n    ")}`);
  return [
    ...shown,
    ...(findings.length > most ? [`  and ${findings.length - most} more: --junit lists all`] : []),
  ].join("\n");
}

function whyNoSuccess({ statuses }: OperationResult): string {
  if (statuses.size === 0) return "no reply to a valid request";
  const hint =
    statuses.has(401) || statuses.has(403)
      ? "give credentials with --header"
      : statuses.has(404) && "give ids with --parameter";
  return `only ${[...statuses].sort().join(", ")}${hint ? `: ${hint}` : ""}`;
}

/** Each reason once, with the operations that it holds for. */
function grouped(heading: string, entries: [reason: string, result: OperationResult][]): string | undefined {
  const names = new Map<string, string[]>();
  for (const [reason, { operation }] of entries) append(names, reason, operation.name);
  const lines = [...names].map(([reason, list]) => `  ${printable(reason)}\n    ${list.join(", ")}`);
  return lines.length > 0 ? [heading, ...lines].join("\n") : undefined;
}

/** One test case for each operation. One that never got a success counts as skipped, since it was not shown to work. */
export function junitReport({ operations, stopped }: Results, strict: boolean, title: string): string {
  const cases = operations.map((result) => {
    const failures = failuresOf(result, strict);
    const skipped = result.skipped ?? (result.succeeded ? undefined : `never got a success: ${whyNoSuccess(result)}`);
    const outcome = failures[0]
      ? element("failure", { message: `The server ${failures[0].message}` }, escaped(describe(failures)))
      : skipped && element("skipped", { message: printable(skipped) });
    const attributes = { classname: printable(title), name: titleOf(result), time: result.seconds.toFixed(3) };
    return element("testcase", attributes, outcome);
  });
  if (stopped) {
    const error = element("error", { message: printable(`The run stopped early, since ${stopped}`) });
    cases.push(element("testcase", { classname: printable(title), name: "the run" }, error));
  }
  const count = (tag: string): number => cases.filter((text) => text.includes(`<${tag} `)).length;
  const totals = { tests: cases.length, failures: count("failure"), errors: count("error"), skipped: count("skipped") };
  const suite = element("testsuite", { name: printable(title), ...totals }, `\n${cases.join("\n")}\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", {}, `\n${suite}\n`)}\n`;
}

function element(name: string, attributes: Record<string, string | number>, content?: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(`${value}`)}"`);
  return `<${name}${pairs.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

/** The text is printable already. XML has no place for the last two characters of Unicode's first plane either. */
function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[\ufffe\uffff]/g, "\ufffd");
}
