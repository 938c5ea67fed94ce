// The server that `init` writes, on the web framework that the project already has.

export interface Host {
  imports: string;
  /** Serves `api` on `host` and `port`, and prints the address. */
  listen: string;
  /** What the code needs, of which the project may lack some. */
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

const ADDRESS_INFO = 'import type { AddressInfo } from "node:net";';
const announce = (port: string): string => `console.log(\`Listening on http://\${host}:\${${port}}\`)`;
const ON_LISTENING = `.on("listening", () => ${announce("(server.address() as AddressInfo).port")});`;

const express = (version: unknown): Host => ({
  imports: `${ADDRESS_INFO}\nimport express from "express";\nimport { toExpress } from "specwire/express";`,
  listen: `const server = express()\n  .use(toExpress(api))\n  .listen(port, host)\n  ${ON_LISTENING}`,
  dependencies: { express: "^5.0.0" },
  devDependencies: { "@types/express": /\d+/.exec(String(version))?.[0] === "4" ? "^4.17.0" : "^5.0.0" },
});

const FASTIFY: Host = {
  imports: 'import Fastify from "fastify";\nimport { toFastify } from "specwire/fastify";',
  listen: `const app = Fastify();
app.register(toFastify(api));
app.listen({ port, host }).then((address) => console.log(\`Listening on \${address}\`));`,
};

const HONO: Host = {
  imports:
    'import { serve } from "@hono/node-server";\nimport { Hono } from "hono";\nimport { toFetch } from "specwire/fetch";',
  listen: `const answer = toFetch(api);
const app = new Hono().all("*", (context) => answer(context.req.raw));
serve({ fetch: app.fetch, port, hostname: host }, (address) => ${announce("address.port")});`,
  dependencies: { "@hono/node-server": "^2.1.0" },
};

const KOA: Host = {
  imports: `${ADDRESS_INFO}\nimport Koa from "koa";\nimport { toNode } from "specwire/node";`,
  listen: `const answer = toNode(api);
const server = new Koa()
  .use((context) => {
    context.respond = false;
    answer(context.req, context.res);
  })
  .listen(port, host)
  ${ON_LISTENING}`,
  devDependencies: { "@types/koa": "^3.0.0" },
};

const NODE: Host = {
  imports: `import { createServer } from "node:http";\n${ADDRESS_INFO}\nimport { toNode } from "specwire/node";`,
  listen: `const server = createServer(toNode(api))\n  .listen(port, host)\n  ${ON_LISTENING}`,
};

/** These start in their own ways. A project with one of them gets a plain Node server, and no second framework. */
const OTHER_FRAMEWORKS = ["next", "nuxt", "h3", "elysia", "wrangler", "@hapi/hapi", "@nestjs/core", "@sveltejs/kit"];

export function hostOf(versionOf: (name: string) => unknown): Host {
  const has = (name: string): boolean => versionOf(name) !== undefined;
  if (has("express")) return express(versionOf("express"));
  if (has("fastify")) return FASTIFY;
  if (has("hono")) return HONO;
  if (has("koa")) return KOA;
  return OTHER_FRAMEWORKS.some(has) ? NODE : express(undefined);
}
