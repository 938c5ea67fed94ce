import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const inFolder = (name) => fileURLToPath(new URL(name, import.meta.url));
const canPin = spawnSync("taskset", ["-c", "1", "true"]).status === 0;
const onCore = (core, command) => (canPin ? ["taskset", "-c", core, ...command] : command);

export function requireWrk() {
  if (!spawnSync("wrk", ["--version"]).error) return;
  console.error("The benchmark needs wrk on the PATH: `apt-get install wrk` or `brew install wrk`.");
  process.exit(1);
}

/** The server has one core, and the load the other. */
export async function startServer(runtime, name, generated) {
  const [command, ...args] = onCore("0", [runtime, inFolder("server.mjs"), name, generated]);
  const child = spawn(command, args, {
    env: { ...process.env, NODE_ENV: "production" },
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const [port] = await once(child, "message");
  const peakMegabytes = async () => child.send("memory") && (await once(child, "message"))[0];
  return { url: `http://127.0.0.1:${port}`, peakMegabytes, stop: () => child.disconnect() };
}

/** Gives requests per second, and the 99th percentile of latency in milliseconds. */
export async function load(base, { method, url, accept, body = "" }, seconds) {
  const [command, ...args] = onCore("1", [
    "wrk",
    "-t1",
    "-c32",
    `-d${seconds}s`,
    "-s",
    inFolder("request.lua"),
    base + url,
    "--",
    method,
    accept,
    body,
  ]);
  const { stdout } = await promisify(execFile)(command, args);
  const { rate, p99, failures } = JSON.parse(stdout.trim().split("\n").at(-1));
  if (failures > 0) throw new Error(`${failures} requests to ${base}${url} failed`);
  return { rate, p99 };
}
