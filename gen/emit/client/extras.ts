// The optional entry points of a client package, each exported as PACKAGE/NAME.
import type { MockedReply } from "../../../runtime/http/mocking.js";
import type { Api } from "../../model/api.js";
import type { Warn } from "../../support/diagnostic.js";
import type { Files } from "../code.js";
import type { Call } from "./plan.js";
import type { TypedCall } from "./signatures.js";
import type { Tables } from "./tables.js";

/** What `--client-with` may name. `commonjs` is a second build, `json-only` leaves formats out, and the rest are entry points. */
export const CLIENT_EXTRAS = ["validators", "query", "mocks", "paths", "commonjs", "json-only"] as const;
export type ClientExtra = (typeof CLIENT_EXTRAS)[number];

export interface EntryContext {
  api: Api;
  calls: readonly TypedCall[];
  tables: Tables;
  /** The name of the package. */
  name: string;
  /** The OpenAPI document as its author wrote it, with the files that it refers to folded in. */
  bundle(): Promise<object>;
  /** The replies of `specwire mock`. They are passed in because the sampler stands above the emitters. */
  mockedReplies(call: Call): Promise<MockedReply[]>;
  warn: Warn;
}

export interface EntryPoint {
  /**
   * Gives NAME.d.ts, NAME.js unless the entry point has only types, and any files that those import.
   * They import from the runtime by way of `imports.ts`.
   */
  emit(context: EntryContext): Promise<Files>;
  /** What the README says of it. */
  summary?: string;
  /** Packages that the user installs for it, with their version ranges. They become optional peers. */
  peers?: Readonly<Record<string, string>>;
  /** Whether the document calls for it, so that it is added unasked. */
  impliedBy?(api: Api): boolean;
}

/** The command line reads this module, so each emitter is imported only when it runs. */
const ENTRY_POINTS: Readonly<Record<string, EntryPoint>> = {
  validators: {
    emit: async (context) => (await import("./validators.js")).emitValidators(context),
    summary: "each schema as a Standard Schema, for forms, and `checkReply` for the option of that name.",
  },
  mocks: {
    emit: async (context) => (await import("./mocks.js")).emitMocks(context),
    summary: "typed handlers for MSW, which answer from the document's examples and schemas.",
    peers: { msw: "^2.0.0" },
  },
  query: {
    emit: async (context) => (await import("./query.js")).emitQuery(context),
    summary: "options for TanStack Query: queries, their keys, infinite queries and mutations.",
    peers: { "@tanstack/query-core": "^5.62.0" },
  },
  paths: {
    emit: async (context) => (await import("./paths/index.js")).emitPaths(context),
    summary: "the `paths`, `components` and `operations` types of openapi-typescript, for openapi-fetch.",
  },
  webhooks: {
    emit: async (context) => (await import("./webhooks.js")).emitWebhooks(context),
    summary: "`receiveWebhooks`, a Fetch handler for the webhooks and callbacks that the API sends.",
    impliedBy: ({ webhooks }) => webhooks.length > 0,
  },
};

export function entryPointsFor(api: Api, extras: readonly ClientExtra[]): [name: string, entry: EntryPoint][] {
  const unknown = extras.find(
    (name) => name !== "commonjs" && name !== "json-only" && !Object.hasOwn(ENTRY_POINTS, name),
  );
  if (unknown !== undefined) throw new TypeError(`\`clientWith\` cannot add "${unknown}"`);
  return Object.entries(ENTRY_POINTS).filter(
    ([name, { impliedBy }]) => extras.some((extra) => extra === name) || impliedBy?.(api),
  );
}
