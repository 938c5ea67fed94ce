import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { projectWith, ROOT, writeFiles } from "../../support/folder.js";
import { documentWith } from "./support.js";

const SERVER = `import { createServer } from "node:http";
import { toNode } from "specwire/node";
import { createApi } from "./api/index.js";
import { handlers } from "./handlers/index.js";

const server = createServer(toNode(createApi({ handlers })));
server.listen(0, "127.0.0.1", () => console.log(\`pid \${process.pid} port \${server.address().port}.\`));
`;

const buy = (expression, before = "") => ({
  "src/handlers/buy.ts": `${before}\nexport const buy = (): object => ({ status: 200, body: ${expression} });\n`,
});

const children = [];
afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
});

function start(args, files, env) {
  const config = { document: "shop.json", server: "src/api", handlers: "src/handlers" };
  const folder = projectWith({ "specwire.config.json": config, "src/server.ts": SERVER, ...files });
  const child = spawn(process.execPath, [join(ROOT, "dist/gen/cli/main.js"), ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  children.push(child);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
  const servers = () =>
    [...log.matchAll(/pid (\d+) port (\d+)\./g)].map(([, pid, port]) => ({ pid: Number(pid), port }));

  async function until(condition) {
    for (const deadline = Date.now() + 40_000; Date.now() < deadline; await sleep(20)) if (await condition()) return;
    throw new Error(`Still waiting for ${condition}. The output was:\n${log}`);
  }

  return {
    folder,
    child,
    until,
    servers,
    log: () => log,
    /** Saves as many editors do, by renaming, and waits for some output. */
    async save(changes, expected) {
      const from = log.length;
      for (const [file, content] of Object.entries(changes)) {
        writeFiles(folder, { [`${file}~`]: content });
        renameSync(join(folder, `${file}~`), join(folder, file));
      }
      await until(() => expected.test(log.slice(from)));
    },
    async get(path) {
      await until(() => servers().length > 0);
      const response = await fetch(`http://127.0.0.1:${servers().at(-1).port}${path}`, {
        headers: { connection: "close" },
      });
      return response.ok ? response.json() : response.status;
    },
  };
}

function isRunning({ pid }) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe("dev --overlap", () => {
  let dev;
  beforeAll(() => {
    dev = start(["dev", "--overlap"], {
      "package.json": { type: "module" },
      "shop.json": documentWith("buy"),
      ...buy('"first"'),
    });
  });

  async function restartWith(changes) {
    await dev.save(changes, /port \d+\./);
    await dev.until(() => dev.servers().filter(isRunning).length === 1);
  }

  test("runs TypeScript, and restarts on the same port when a handler is saved", async () => {
    expect(await dev.get("/buy")).toBe("first");
    await restartWith(buy("import.meta.dirname"));
    expect(await dev.get("/buy")).toBe(join(dev.folder, "src/handlers"));
    expect(new Set(dev.servers().map(({ port }) => port)).size).toBe(1);
  });

  test("gives a new operation a stub, and serves it", async () => {
    await restartWith({ "shop.json": documentWith("buy", "sell"), ...buy('"good"') });
    expect(await dev.get("/sell")).toBe(501);
  });

  test.each([
    ["a syntax error", buy("("), /buy\.ts:2:/],
    ["a handler that throws on loading", buy('"bad"', 'throw new Error("oh");'), /buy\.ts:1:.*last good one/s],
    ["a broken document", { "shop.json": "{ [" }, /shop\.json:1:/],
    ["a broken config", { "specwire.config.json": { document: "shop.json", sever: "src/api" } }, /Unknown key/],
  ])("shows %s, and keeps the last good server", async (_, changes, shown) => {
    await dev.save(changes, shown);
    expect(await dev.get("/buy")).toBe("good");
  });

  test("recovers, and replaces even a server that ignores SIGTERM", async () => {
    await restartWith({
      "specwire.config.json": { document: "shop.json", server: "src/api", handlers: "src/handlers" },
      "shop.json": documentWith("buy"),
      ...buy('"stubborn"', 'process.on("SIGTERM", () => {});'),
    });
    await restartWith(buy('"last"'));
    expect([await dev.get("/buy"), await dev.get("/sell")]).toEqual(["last", 404]);
  });

  test("leaves no process and no bundle when it is stopped", async () => {
    dev.child.kill("SIGTERM");
    expect(await once(dev.child, "exit")).toEqual([0, null]);
    expect(dev.servers().filter(isRunning)).toEqual([]);
    expect(readdirSync(join(dev.folder, "src")).sort()).toEqual(["api", "handlers", "server.ts"]);
  });
});

describe("dev", () => {
  // As an embedded database does, it takes a lock, and needs a moment to let go of it. It never calls `process.exit`.
  const LOCKING = `import { rmSync, writeFileSync } from "node:fs";
writeFileSync("lock", "", { flag: "wx" });
${SERVER}
process.once("SIGTERM", () => server.close(() => setTimeout(() => rmSync("lock"), 200)));
`;
  const VARIABLES = '["A", "B", "C", "D"].map((name) => process.env[name] ?? "-").join("")';
  let dev;
  beforeAll(() => {
    const files = {
      "package.json": { type: "module" },
      "shop.json": documentWith("buy"),
      "src/server.ts": LOCKING,
      ".env": Buffer.from("\uFEFFA=1\r\nB=1\r\nC=1\r\n", "utf16le"),
      "more.env": "B=2\nD=2",
      ...buy(VARIABLES),
    };
    dev = start(["dev", "--env-file", "more.env", "--inspect=127.0.0.1:0"], files, { C: "3" });
  });

  test("gives the server .env, then --env-file, then the shell's variables, and follows edits", async () => {
    expect(await dev.get("/buy")).toBe("1232");
    await dev.save({ "more.env": "B=4" }, /port \d+\./);
    expect(await dev.get("/buy")).toBe("143-");
  });

  test("lets the old server end by itself before the new one starts", async () => {
    await dev.save(buy('"next"'), /port \d+\./);
    expect(await dev.get("/buy")).toBe("next");
    expect(dev.log()).not.toMatch(/killed|ended|EEXIST/);
  });

  test("keeps the server while the new code does not build", async () => {
    await dev.save(buy("("), /buy\.ts:2:/);
    expect(await dev.get("/buy")).toBe("next");
  });

  test("opens each server to a debugger", () => {
    expect(dev.log().match(/Debugger listening on ws:\/\/127\.0\.0\.1:/g)).toHaveLength(dev.servers().length);
  });
});

test("dev runs a CommonJS project, whose server ends even when dev is killed", async () => {
  const dev = start(["dev"], {
    "package.json": {},
    "shop.json": documentWith("buy"),
    ...buy('require("node:path").basename(__filename)'),
  });
  expect(await dev.get("/buy")).toBe("buy.ts");
  dev.child.kill("SIGKILL");
  // The server shares these pipes, so they close only once it has ended too.
  expect(await once(dev.child, "close")).toEqual([null, "SIGKILL"]);
});

test("generate --watch follows referenced files, also one that does not exist yet", async () => {
  const referring = { ...documentWith(), paths: { "/a": { $ref: "paths/deep/a.json" } } };
  const watcher = start(["generate", "--watch"], { "shop.json": referring });
  await watcher.save({}, /a\.json.*Watching/s);
  await watcher.save({ "paths/deep/a.json": documentWith("buy").paths["/buy"] }, /handlers\/buy\.ts/);
  await watcher.save({ "paths/deep/a.json": documentWith("sell").paths["/sell"] }, /handlers\/sell\.ts/);
  expect(readdirSync(join(watcher.folder, "src/handlers")).sort()).toEqual(["buy.ts", "index.ts", "sell.ts"]);
});

test("generate --watch sees a fix in a file that no diagnostic points at, saved in place", async () => {
  const referring = { ...documentWith(), paths: { "/a": { $ref: "parts.json#/buy" } } };
  const watcher = start(["generate", "--watch"], { "shop.json": referring, "parts.json": { other: {} } });
  await watcher.save({}, /shop\.json:\d+.*Watching/s);
  writeFiles(watcher.folder, { "parts.json": { buy: documentWith("buy").paths["/buy"] } });
  await watcher.save({}, /handlers\/buy\.ts/);
  expect(readdirSync(join(watcher.folder, "src/handlers"))).toContain("buy.ts");
});
