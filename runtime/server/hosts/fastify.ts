import { METHODS } from "node:http";
import type { FastifyInstance, FastifyPluginAsync, FastifyReply } from "fastify";
import type { Api } from "../call/api-types.js";
import { originForm } from "../routing/target.js";
import { FastifyExchange } from "./fastify-exchange.js";
import { keepTicksFast } from "./node-ticks.js";

/** The APIs that each Fastify instance has under each prefix, in the order of their registration. */
const registered = new WeakMap<FastifyInstance, Map<string, Api[]>>();

/**
 * A plugin for Fastify 5. Unknown paths are left to the app's other routes. A request that a handler passes goes on to
 * the next API with the same prefix on the same instance, and then to the not-found handler.
 */
export function toFastify(api: Api): FastifyPluginAsync {
  keepTicksFast();
  const plugin: FastifyPluginAsync<{ prefix?: string }> = async (parent, options) => {
    const byPrefix = registered.get(parent) ?? new Map<string, Api[]>();
    const apis = byPrefix.get(options.prefix ?? "") ?? [];
    registered.set(parent, byPrefix.set(options.prefix ?? "", apis));
    apis.push(api);
    await parent.register(async (scope) => addRoutes(scope, api, apis), options);
  };
  // The plugin is given the instance that it is registered on. Its own scope keeps its parser from the app's routes.
  return Object.assign(plugin, { [Symbol.for("skip-override")]: true });
}

function addRoutes(scope: FastifyInstance, api: Api, apis: readonly Api[]): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser("*", (_, unreadBody, done) => done(null, unreadBody));
  for (const { method } of api.routes) {
    if (METHODS.includes(method) && !scope.supportedMethods.includes(method))
      scope.addHttpMethod(method, { hasBody: true });
  }
  const belowPrefix = prefixRemover(scope.prefix);
  const constraints = constrainTo(scope, (url) => api.hasPath(belowPrefix(url)));
  for (const url of scope.prefix === "" ? ["/*"] : ["", "/*"]) {
    scope.route({
      url,
      method: scope.supportedMethods,
      constraints,
      exposeHeadRoute: false,
      handler: (request, reply) => dispatch(apis, reply, belowPrefix(request.url)),
    });
  }
}

function dispatch([api, ...later]: readonly Api[], reply: FastifyReply, url: string): void {
  if (api) api.dispatch(new FastifyExchange(reply, () => dispatch(later, reply, url), url));
  else reply.callNotFound();
}

/** Segments are counted, not compared, since a prefix may have parameters. */
function prefixRemover(prefix: string): (url: string) => string {
  const segments = new RegExp(`^(?:/[^/?]*){${prefix.split("/").filter(Boolean).length}}/?`);
  return (url) => originForm(url).replace(segments, "/");
}

/**
 * Fastify's router cannot express every OpenAPI path, so the API has a wildcard route. This constraint narrows it to
 * the API's own paths, which lets it stand beside other wildcards, such as those of @fastify/cors and @fastify/static.
 */
function constrainTo(scope: FastifyInstance, hasPath: (url: string) => boolean): Record<string, string> {
  let name = "specwire";
  for (let count = 2; scope.hasConstraintStrategy(name); count++) name = `specwire${count}`;
  scope.addConstraintStrategy({
    name,
    storage() {
      const handlers = new Map();
      return { get: (value) => handlers.get(value) ?? null, set: (value, handler) => handlers.set(value, handler) };
    },
    deriveConstraint: ({ url = "/" }) => (hasPath(url) ? "own" : "other"),
  });
  return { [name]: "own" };
}
