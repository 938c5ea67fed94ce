// Follows docs/tutorial.md block by block. Takes an empty folder, and the tarball that stands in for the registry.
//
//   sh      is run. `npm run dev` stays running, and `# exits with 1` is held to that.
//   text    is what the block before it prints; `...` stands for anything.
//   diff    edits the file that its first line names.
//   others  write, or add to, the file that their first line names.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const [folder, tarball] = process.argv.slice(2);
const port = await freePort();
const author = {
  GIT_AUTHOR_NAME: "CI",
  GIT_AUTHOR_EMAIL: "ci@localhost",
  GIT_COMMITTER_NAME: "CI",
  GIT_COMMITTER_EMAIL: "ci@localhost",
};
const env = { ...process.env, ...author, PORT: port };
let cwd = folder;
let dev;

const page = readFileSync("docs/tutorial.md", "utf8")
  .replaceAll("127.0.0.1:3000", `127.0.0.1:${port}`)
  .replace("npm install specwire", `npm install '${tarball}'`);
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

try {
  for (const [index, { language, text }] of blocks.entries()) {
    if (language === "text") continue;
    console.log(`tutorial: ${text.split("\n")[0]}`);
    const expected = blocks[index + 1]?.language === "text" ? blocks[index + 1].text : "";
    if (language === "diff") edit(text);
    else if (language !== "sh") write(text);
    else if (text === "npm run dev\n") await startDev(expected);
    else await run(text, expected);
  }
} finally {
  if (dev?.exitCode === null) process.kill(-dev.pid, "SIGTERM");
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return String(port);
}

function write(text) {
  const [, adding, file, content] = /^(?:#|\/\/) (Add to the end of )?(\S+)\n(.*)$/s.exec(text);
  (adding ? appendFileSync : writeFileSync)(resolve(cwd, file), content);
}

function edit(diff) {
  const [header, ...lines] = diff.trimEnd().split("\n");
  const without = (sign) => lines.flatMap((line) => (line.startsWith(sign) ? [] : `${line.slice(1)}\n`)).join("");
  const file = resolve(cwd, header.replace("--- ", ""));
  const text = readFileSync(file, "utf8");
  if (!text.includes(without("+"))) throw new Error(`${file} does not hold:\n${without("+")}`);
  writeFileSync(file, text.replace(without("+"), without("-")));
}

async function startDev(expected) {
  let output = "";
  dev = spawn("npm", ["run", "dev"], { cwd, env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  dev.stdout.on("data", (chunk) => {
    output += chunk;
  });
  await eventually(60, () => mismatch(output, expected));
}

/** A lone request is repeated for a while, since the server may be restarting. */
function run(script, expected) {
  return eventually(/^(curl|node) /.test(script) ? 20 : 0, () => {
    const { status, output } = spawnSync("bash", ["-ec", `exec 2>&1\n${script}pwd >&3`], {
      cwd,
      env,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit", "pipe"],
      timeout: 300_000,
    });
    cwd = output[3].trim() || cwd;
    const wanted = script.includes("# exits with 1") ? 1 : 0;
    return status === wanted ? mismatch(output[1], expected) : `Exit status ${status}, after:\n${output[1]}`;
  });
}

function mismatch(output, expected) {
  const pieces = expected.split(/\.\.\.|\n/).map((piece) => piece.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(pieces.join(".*"), "s").test(output) ? undefined : `Expected:\n${expected}Got:\n${output}`;
}

async function eventually(seconds, findFault) {
  const deadline = Date.now() + seconds * 1000;
  for (let fault = findFault(); fault; fault = findFault()) {
    if (Date.now() >= deadline) throw new Error(fault);
    await sleep(200);
  }
}
