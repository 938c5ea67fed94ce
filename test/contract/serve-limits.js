// node serve-limits.js INDEX HOST: serves the `limits` part from a generated server, and prints its URL.
import http from "node:http";
import { pathToFileURL } from "node:url";
import express from "express";
import { toExpress } from "specwire/express";
import { toFetch } from "specwire/fetch";
import { toNode } from "specwire/node";
import { fetchHost } from "../support/fetch-host.js";
import { optionsOf } from "./build.js";
import * as limits from "./cases/limits.js";

const [index, host] = process.argv.slice(2);
const api = (await import(pathToFileURL(index))).createApi(optionsOf(limits));
const listeners = { node: toNode(api), express: express().use(toExpress(api)), fetch: fetchHost(toFetch(api)) };
const server = http
  .createServer(listeners[host])
  .listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
