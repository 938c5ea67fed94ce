import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** Starts a runtime, which must print `{ "port": N }` or its URL once it listens. Gives `{ port, stop }`. */
export async function startHost(name, args, cwd) {
  const host = spawn(join(import.meta.dirname, "node_modules/.bin", name), args, {
    cwd,
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
    stdio: ["ignore", "pipe", "inherit"],
    // A launcher may stand between us and the runtime, so the whole group is ended.
    detached: true,
  });
  const stop = () => host.exitCode === null && process.kill(-host.pid, "SIGKILL");
  for await (const line of createInterface(host.stdout)) {
    const port = /(?:"port":|127\.0\.0\.1:)(\d+)/.exec(line)?.[1];
    if (port) return { port, stop };
  }
  throw new Error("The host ended before it listened");
}
