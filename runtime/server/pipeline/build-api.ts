import type { ApiDefinition } from "../../definition.js";
import type { Api, Options } from "../call/api-types.js";
import { Call } from "../call/call.js";
import { CustomCodecs } from "../call/custom-codecs.js";
import type { Exchange } from "../call/exchange.js";
import { drive } from "../call/maybe-async.js";
import { settingsOf } from "../call/settings.js";
import { Responses } from "../reply/responses.js";
import { belowBase, originForm } from "../routing/target.js";
import { checkOptions } from "./check-options.js";
import { candidatesAmong } from "./choose-endpoint.js";
import { type Endpoint, endpointOf } from "./endpoint.js";
import { observe } from "./observe.js";
import { routerOf } from "./routes.js";
import { serve, serveFile, serveUnrouted } from "./serve.js";

export function buildApi(definition: ApiDefinition, options: Options): Api {
  checkOptions(definition, options);
  const settings = settingsOf(definition, options);
  const endpoints = definition.operations.map((operation) => endpointOf(operation, settings));
  warnOfUnwritableTypes(endpoints);
  for (const format of Object.values(settings.formats)) if ("start" in format) format.start();
  const unrouted = new Responses([], new CustomCodecs(options.codecs), settings, {});
  const basePath = `/${options.basePath ?? ""}/`.replace(/\/+/g, "/").slice(0, -1);
  const router = routerOf(endpoints);

  function dispatch(exchange: Exchange): void {
    const target = originForm(exchange.mountedUrl ?? exchange.url);
    const mark = target.indexOf("?");
    const path = belowBase(mark === -1 ? target : target.slice(0, mark), basePath);
    const call = new Call(exchange, settings, path ?? "", mark === -1 ? "" : target.slice(mark + 1));
    const file = options.reference?.get(call.path);
    if (file && (exchange.method === "GET" || exchange.method === "HEAD")) {
      void drive(serveFile(call, unrouted, file));
      return;
    }

    const matches = path === undefined ? undefined : router.find(exchange.method, path, call.pathValues);
    const candidates = matches ? candidatesAmong(matches, call) : [];
    const endpoint = candidates[0];
    const allowed = matches || path === undefined ? undefined : router.allowed(path);
    if (!endpoint && !allowed && exchange.pass) {
      exchange.pass();
      return;
    }

    if (options.onFinish) observe(call, options.onFinish);
    void drive(endpoint ? serve(call, endpoint, candidates) : serveUnrouted(call, unrouted, allowed));
  }

  function hasPath(url: string): boolean {
    const path = belowBase(originForm(url).split("?", 1)[0] ?? "", basePath);
    return path !== undefined && (options.reference?.has(path) || router.allowed(path) !== undefined);
  }

  const routes = endpoints.map(({ route }) =>
    basePath ? Object.freeze({ ...route, fullPath: basePath + route.path }) : route,
  );
  return { routes: Object.freeze(routes), dispatch, hasPath };
}

function warnOfUnwritableTypes(endpoints: readonly Endpoint[]): void {
  const operations = new Map<string, Set<string>>();
  for (const { route, responses } of endpoints) {
    for (const type of responses.unwritableTypes)
      operations.set(type, (operations.get(type) ?? new Set()).add(route.name));
  }
  for (const [type, [first, ...others]] of operations) {
    const names = others.length > 0 ? `${first} and ${others.length} more` : first;
    console.warn("specwire: no codec encodes %s, so it is not offered by %s. Add one under `codecs`.", type, names);
  }
}
