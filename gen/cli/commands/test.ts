import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { isToken } from "../../../runtime/http/token.js";
import { generateFiles } from "../../generate/index.js";
import type { Api, Operation } from "../../model/api.js";
import { testServer } from "../../tester/index.js";
import { WRITTEN_HEADER } from "../../tester/send.js";
import type { Secret } from "../../tester/target.js";
import { SETTINGS } from "../config/settings.js";
import { defineCommand, flagName, type Options, UsageError } from "../support/command.js";
import { withProgress } from "../support/progress.js";
import { didYouMean } from "../support/suggest.js";
import { failuresOf, junitReport, textReport } from "../support/test-report.js";

const LIMITS = { maxRequests: 200, timeout: 10, maxTime: 600 };
/** Timers take anything over 2^31 ms for no time at all. */
const HIGHEST_LIMIT = 1_000_000;
const { tag, strict, allowRemote } = SETTINGS;
const FLAGS = {
  url: { type: "text", value: "URL", summary: "The server to test, with any base path. Nothing else is called" },
  write: { type: "boolean", summary: "Also call POST, PUT, PATCH and DELETE, which change and delete data" },
  header: { type: "list", value: "'NAME: VALUE'", summary: "Send this header, such as a credential" },
  parameter: { type: "list", value: "NAME=VALUE", summary: "A value that exists, or an API key for the query" },
  operation: { type: "list", value: "NAME", summary: "Call only these operations" },
  skip: { type: "list", value: "NAME", summary: "Do not call these operations" },
  tag,
  seed: { type: "text", value: "TEXT", summary: "Draw other random values" },
  maxRequests: { type: "text", value: "N", summary: `Requests for each operation (default: ${LIMITS.maxRequests})` },
  timeout: { type: "text", value: "SECONDS", summary: `The wait for one reply (default: ${LIMITS.timeout})` },
  maxTime: { type: "text", value: "SECONDS", summary: `The time for the whole run (default: ${LIMITS.maxTime})` },
  junit: { type: "path", value: "FILE", summary: "Also write the results as JUnit XML" },
  strict,
  allowRemote,
} as const;

export const command = defineCommand({
  operands: ["[document]"],
  flags: FLAGS,
  notes: "The exit status is 1 if the server breaks the document, or if the run stopped early.",

  async run({ options, document }) {
    const { write = false, seed = "", strict = false, junit, tag, allowRemote } = options;
    const url = urlOf(options.url);
    const headers = (options.header ?? []).map(headerOf);
    const limits = {
      maxRequests: limitOf(options, "maxRequests"),
      timeout: limitOf(options, "timeout"),
      maxTime: limitOf(options, "maxTime"),
    };
    const { api, results } = await withProgress(async (onProgress) => {
      // With `bigint`, an id past 2^53 is sent back as it came.
      const reading = { document: document(), tag, allowRemote, int64: "bigint", onProgress } as const;
      const { api } = await generateFiles(reading, { server: false, client: false });
      const { given, keys } = parametersOf(options.parameter ?? [], api);
      const settings = { ...limits, url, secrets: [...headers, ...keys], given, write, seed, onProgress };
      return { api, results: await testServer(api, { ...settings, isChosen: choiceOf(options, api) }) };
    });

    console.log(textReport(results, strict));
    if (junit) {
      mkdirSync(dirname(junit), { recursive: true });
      writeFileSync(junit, junitReport(results, strict, api.info.title));
    }
    const isUnproven = results.operations.some(({ requests, succeeded }) => requests > 0 && !succeeded);
    const hasFailures = results.operations.some((result) => failuresOf(result, strict).length > 0);
    return hasFailures || results.stopped || (strict && isUnproven) ? 1 : 0;
  },
});

// No message repeats the value of --url, --header or --parameter, which may hold a secret.

function urlOf(text: string | undefined): URL {
  const url = text !== undefined && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new UsageError("Name the server to test, as in --url http://localhost:3000.");
  if (url.username || url.password || url.search || url.hash)
    throw new UsageError("--url takes no credentials, query or fragment. Use --header or --parameter.");
  return url;
}

function headerOf(text: string): Secret {
  const [, name = "", value = ""] = /^([^:]*):(.*)$/s.exec(text)?.map((part) => part.trim()) ?? [];
  if (!isToken(name)) throw new UsageError("--header takes a name and a value, as in 'Authorization: Bearer TOKEN'.");
  if (!/^[\t -~\x80-\xff]+$/.test(value))
    throw new UsageError(`The value of the header ${name} is empty, or has a character that HTTP does not allow.`);
  if (WRITTEN_HEADER.test(name)) throw new UsageError(`--header cannot set ${name}, which is chosen for each request.`);
  return { in: "header", name: name.toLowerCase(), value };
}

function limitOf(options: Options<typeof FLAGS>, name: keyof typeof LIMITS): number {
  const limit = Number(options[name] ?? LIMITS[name]);
  const isWhole = name !== "maxRequests" || Number.isInteger(limit);
  if (limit > 0 && limit <= HIGHEST_LIMIT && isWhole) return limit;
  const kind = name === "maxRequests" ? "a whole number" : "a number of seconds";
  throw new UsageError(`${flagName(name)} must be ${kind} above 0 and up to ${HIGHEST_LIMIT}, not "${options[name]}".`);
}

function parametersOf(texts: readonly string[], api: Api): { given: Map<string, string>; keys: Secret[] } {
  const keyNames = [...api.securitySchemes.values()].flatMap((scheme) =>
    scheme.type === "apiKey" && scheme.in === "query" ? scheme.name : [],
  );
  const names = [...keyNames, ...api.operations.flatMap(({ parameters }) => parameters.map(({ name }) => name))];
  const pairs = texts.map((text): [string, string] => {
    const [, name, value = ""] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (name === undefined) throw new UsageError("--parameter takes a name and a value, as in bookId=7.");
    // The names of headers are kept in lower case.
    const known = [name, name.toLowerCase()].find((spelling) => names.includes(spelling));
    return [known ?? unknown("parameter", name, names), value];
  });
  const keys = pairs.filter(([name]) => keyNames.includes(name));
  return { given: new Map(pairs), keys: keys.map(([name, value]) => ({ in: "query", name, value })) };
}

function choiceOf({ operation: only, skip = [] }: Options<typeof FLAGS>, api: Api): (one: Operation) => boolean {
  const isNamed = ({ name, operationId }: Operation, list: readonly string[]): boolean =>
    list.some((typed) => typed === name || typed === operationId);
  const names = api.operations.map(({ name }) => name);
  for (const typed of [...(only ?? []), ...skip])
    if (!api.operations.some((one) => isNamed(one, [typed]))) unknown("operation", typed, names);
  return (one) => (!only || isNamed(one, only)) && !isNamed(one, skip);
}

function unknown(kind: string, typed: string, known: readonly string[]): never {
  throw new UsageError(`The document has no ${kind} "${typed}". ${didYouMean(typed, known) ?? ""}`.trim());
}
