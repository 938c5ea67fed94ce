// node serve-limits.js INDEX: serves the `limits` cases from a generated server on every host, and prints their URLs.
import { pathToFileURL } from "node:url";
import { SERVERS, start } from "../support/hosts.js";
import { optionsOf } from "./build.js";
import * as limits from "./cases/limits.js";

const api = (await import(pathToFileURL(process.argv[2]))).createApi(optionsOf(limits));
const urls = {};
for (const [host, serverFor] of Object.entries(SERVERS)) urls[host] = await start(await serverFor([api]));
console.log(JSON.stringify(urls));
