// The runtimes that are measured, the servers that take turns on each, and the ratios that are aimed at.
import { fileURLToPath } from "node:url";

export const MANY_ROUTES = "toNode, 1,000 routes";

const installed = (path) => fileURLToPath(new URL(`../node_modules/${path}`, import.meta.url));
const overFastify = (one, list, post, cbor) => ["toNode", "fastify", { one, list, post, cbor, feed: 1 }];
const everywhere = (ratio) => ({ one: ratio, list: ratio, post: ratio, cbor: ratio, feed: ratio });

export const hosts = {
  "node-24": {
    command: installed("node-24/bin/node"),
    groups: [
      ["limit", "toNode", "fastify", "fastify, batched", "toFastify", MANY_ROUTES],
      ["express", "toExpress", "express-openapi-validator"],
    ],
    comparisons: [
      overFastify(1.05, 1.5, 1.1, 1.8),
      ["toNode", "fastify, batched", {}],
      ["toFastify", "fastify", {}],
      ["toExpress", "express", everywhere(1)],
      ["toExpress", "express-openapi-validator", everywhere(1.5)],
      [MANY_ROUTES, "toNode", { one: 0.9 }],
      ["limit", "fastify", {}],
    ],
  },
  "node-26": {
    command: installed("node-26/bin/node"),
    groups: [["limit", "fastify", "toNode"]],
    comparisons: [overFastify(1.05, 1.4, 1.1, 1.8), ["limit", "fastify", {}]],
  },
  bun: {
    command: installed(".bin/bun"),
    groups: [["limit", "elysia", "toFetch", "hono"]],
    comparisons: [
      ["toFetch", "elysia", { one: 1, list: 0.95, post: 1, cbor: 2 }],
      ["toFetch", "hono", {}],
      ["limit", "elysia", {}],
    ],
  },
  /** The Node that runs the benchmark. */
  own: {
    command: process.execPath,
    groups: [["limit", "fastify", "toNode"]],
    comparisons: [overFastify(1, 1.4, 1, 1.4), ["limit", "fastify", {}]],
  },
};
