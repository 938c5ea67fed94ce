// Real processes, ended while an upload lies on disk.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import http from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { eventually } from "../../../support/operations.js";
import { generateServer, scratchFolder } from "../../../support/server.js";

const schema = { type: "object", properties: { a: { type: "string", format: "binary" } } };
const post = {
  operationId: "put",
  requestBody: { content: { "multipart/form-data": { schema } } },
  responses: { 204: {} },
};
const { folder } = await generateServer({ paths: { "/": { post } } });
writeFileSync(
  join(folder, "main.ts"),
  `import { once } from "node:events";
  import { createServer } from "node:http";
  import { setTimeout as pause } from "node:timers/promises";
  import { toNode } from "specwire/node";
  import { createApi } from "./index.js";
  async function put({ body, url, signal }) {
    if (url.endsWith("slow")) {
      process.send("handling");
      await once(signal, "abort").then(() => pause(100));
    }
    await body.a.arrayBuffer();
    return { status: 204 };
  }
  const onFinish = () => pause(200).then(() => process.send("finished"));
  const api = createApi({ handlers: { put }, onFinish, onError: (error) => console.error(error) });
  const server = createServer(toNode(api)).listen(0, "127.0.0.1", () => process.send(server.address().port));
  process.on("message", (code) => process.send(eval(code) && "done"));`,
);
const main = join(folder, "main.mjs");
await build({
  entryPoints: [join(folder, "main.ts")],
  outfile: main,
  bundle: true,
  packages: "external",
  format: "esm",
  logLevel: "silent",
  tsconfigRaw: {},
});

const children = [];
afterEach(() => {
  for (const child of children.splice(0)) child.kill("SIGKILL");
});

async function start(temporary = scratchFolder()) {
  const child = spawn(process.execPath, [main], {
    env: { TMPDIR: temporary },
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  children.push(child);
  const ended = once(child, "exit");
  const stderr = child.stderr.toArray().then(String);
  const [port] = await once(child, "message");
  const stored = () => readdirSync(temporary, { recursive: true });
  return {
    child,
    ended,
    stderr,
    stored,
    temporary,
    run: (code) => child.send(code) && once(child, "message"),
    /** Gives the request once its file is on disk, and open for more. */
    async upload(path = "/") {
      const headers = { "content-type": "multipart/form-data; boundary=cut" };
      const request = http.request({ host: "127.0.0.1", port, path, method: "POST", headers }).on("error", () => {});
      request.write(`--cut\r\nContent-Disposition: form-data; name=a; filename=a\r\n\r\n${"x".repeat(2 ** 21)}`);
      await eventually(() => expect(stored()).toHaveLength(2));
      return request;
    },
  };
}

const ENDING = "\r\n--cut--\r\n";
const RAISE_IF_ALONE = `process.on("SIGTERM", function own() {
  if (process.listenerCount("SIGTERM") === 1) process.off("SIGTERM", own).kill(process.pid, "SIGTERM");
})`;

test.each([
  ["SIGTERM", "true", "SIGTERM", [null, "SIGTERM"]],
  ["SIGINT", "true", "SIGINT", [null, "SIGINT"]],
  ["process.exit", 'process.on("SIGTERM", () => process.exit(7))', "SIGTERM", [7, null]],
  ["an uncaught error", 'process.on("SIGTERM", () => { throw new Error() })', "SIGTERM", [1, null]],
  ["a listener that raises the signal again", RAISE_IF_ALONE, "SIGTERM", [null, "SIGTERM"]],
])("%s ends the process as it would have, and leaves no upload", async (_, code, signal, ending) => {
  const server = await start();
  await server.upload();
  await server.run(code);
  server.child.kill(signal);
  expect([await server.ended, server.stored()]).toEqual([ending, []]);
});

test("a program that shuts down gracefully keeps its uploads until they are answered", async () => {
  const server = await start();
  await server.run('process.once("SIGTERM", () => process.send("closing"))');
  const request = await server.upload();
  server.child.kill("SIGTERM");
  await once(server.child, "message");
  const [{ statusCode }] = await once(request.end(ENDING), "response");
  expect(statusCode).toBe(204);
  await eventually(() => expect(server.stored()).toEqual([]));
  await once(server.child, "message");
  expect(await server.run('process.listenerCount("SIGTERM") + process.listenerCount("SIGINT") === 0')).toContain(
    "done",
  );
});

test("a later start removes the uploads of a killed process, and no others", async () => {
  const killed = await start();
  await killed.upload();
  const [own] = killed.stored();
  const [stale, recent] = ["specwire-upload-1-elsewhere-abcdef", "specwire-upload-1-elsewhere-ghijkl"];
  for (const name of [stale, recent, "specwire-notes"]) mkdirSync(join(killed.temporary, name));
  utimesSync(join(killed.temporary, stale), 0, 0);
  const remain = (...names) => eventually(() => expect(readdirSync(killed.temporary).sort()).toEqual(names.sort()));

  await start(killed.temporary);
  await remain(own, recent, "specwire-notes");
  killed.child.kill("SIGKILL");
  await killed.ended;
  await start(killed.temporary);
  await remain(recent, "specwire-notes");
});

test.each(["during the upload", "before the handler reads the file"])(
  "a caller who leaves %s raises no error",
  async (when) => {
    const server = await start();
    const request = await server.upload("/?slow");
    if (when.includes("handler")) (await request.end(ENDING)) && (await once(server.child, "message"));
    request.destroy();
    await once(server.child, "message");
    await eventually(() => expect(server.stored()).toEqual([]));
    server.child.kill();
    expect(await server.stderr).toBe("");
  },
);
