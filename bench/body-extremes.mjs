// The bodies of 4 MiB that cost each decoder the most, each in a process with a 256 MB heap. Every one must give a
// value or a refusal, in no more than a few times as long as an ordinary body takes.
// Usage: node bench/body-extremes.mjs [FORMAT]...
import { spawnSync } from "node:child_process";
import { DecodeError } from "../dist/runtime/data/decode-error.js";
import { revive } from "../dist/runtime/data/revive.js";
import { cpuTime, LIMITS, loadFormat } from "./body-formats.mjs";

const ROOM = LIMITS.body - 200;
const latin1 = (text) => Buffer.from(text, "latin1");
const fill = (piece, before = "", after = "") => before + piece.repeat((ROOM - before.length) / piece.length) + after;
const numbered = (pieceOf, before = "", after = "") => {
  let text = before;
  for (let index = 0; text.length < ROOM; index++) text += pieceOf(index.toString(36));
  return text + after;
};
const packed = (item) => {
  const count = Math.floor(ROOM / item.length);
  return `\xdd${Buffer.from(count.toString(16).padStart(8, "0"), "hex").toString("latin1")}${item.repeat(count)}`;
};
const part = (name, content = "") => `--cut\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${content}\r\n`;

const BODIES = {
  cbor: {
    "empty maps": () => fill("\xa0", "\x9f", "\xff"),
    "small maps": () => fill("\xa1\x61a\x01", "\x9f", "\xff"),
    "numbered maps": () => fill("\xa1\x19\x03\xe8\x01", "\x9f", "\xff"),
    "byte strings": () => fill("\x40", "\x9f", "\xff"),
    integers: () => fill("\x01", "\x9f", "\xff"),
    times: () => fill("\xc1\x01", "\x9f", "\xff"),
    "many keys": () => numbered((key) => `${String.fromCharCode(0x60 + key.length)}${key}\x01`, "\xbf", "\xff"),
    "nested claims": () => fill("\x9a\x00\x3f\x00\x00"),
    tags: () => fill("\xd9\xd9\xf7", "", "\x01"),
    chunks: () => fill("\x61a", "\x7f", "\xff"),
  },
  msgpack: {
    "empty maps": () => packed("\x80"),
    "small maps": () => packed("\x81\xa1a\x01"),
    "byte strings": () => packed("\xc4\x00"),
    integers: () => packed("\x01"),
    times: () => packed("\xd6\xff\0\0\0\x01"),
    "nested claims": () => fill("\xdd\x00\x3f\x00\x00"),
  },
  yaml: {
    scalars: () => fill("- 1\n"),
    "flow scalars": () => fill("1,", "[", "]"),
    "empty maps": () => fill("{},", "[", "]"),
    pairs: () => fill("a: ,", "[", "]"),
    "numbered maps": () => fill("999: ,", "[", "]"),
    "quoted numbers": () => fill('"999":1,', "[", "]"),
    "many keys": () => numbered((key) => `k${key}: 1\n`),
    anchors: () => numbered((key) => `- &${key} 1\n`),
    aliases: () => fill("- *a\n", "- &a [{}, {}]\n"),
    "doubling aliases": () =>
      Array.from({ length: 60 }, (_, at) => `- &a${at + 1} [*a${at}, *a${at}]\n`).reduce(
        (text, line) => text + line,
        "- &a0 1\n",
      ),
    merges: () => fill("- <<: *a\n", "- &a {a: 1, b: 2, c: 3}\n"),
    nesting: () => fill("["),
    escapes: () => fill("\\n", '"', '"'),
    digits: () => fill("1", "", "x"),
    documents: () => fill("---\n"),
    directives: () => fill("%A\n", "", "--- 1"),
  },
  xml: {
    elements: () => fill("<a>1</a>", "<r>", "</r>"),
    "empty elements": () => fill("<a/>", "<r>", "</r>"),
    "mixed content": () => fill("<a/>text", "<r>", "</r>"),
    "numbered names": () => fill("<a><_x0039_99/></a>", "<r>", "</r>"),
    "many names": () => numbered((key) => `<k${key}/>`, "<r>", "</r>"),
    attributes: () => numbered((key) => ` k${key}=""`, "<r", "/>"),
    namespaces: () => numbered((key) => `<p:a xmlns:p${key}="u"/>`, "<r>".repeat(250), "</r>".repeat(250)),
    "deep elements": () => fill('<p:a q:b=""/>', "<r>".repeat(250), "</r>".repeat(250)),
    references: () => fill("&lt;", "<r>", "</r>"),
    "split text": () => fill("a<?p?>", "<r>", "</r>"),
    nesting: () => fill("<a>"),
  },
  csv: {
    rows: () => fill("1,2\n", "a,b\n"),
    "short rows": () => fill("1\n", `${Array.from({ length: 9000 }, (_, index) => `c${index}`)}\n`),
    "wide rows": () => fill(`${"1,".repeat(8999)}1\n`, `${Array.from({ length: 9000 }, (_, index) => `c${index}`)}\n`),
    "numbered column": () => fill("1234\n", "999\n"),
    columns: () => fill(","),
    "blank rows": () => fill("\n"),
    quotes: () => fill('""', 'a\n"', '"'),
  },
  "json-lines": { items: () => fill("1\n"), "blank lines": () => fill("\n") },
  "json-seq": { items: () => fill("\x1e1\n"), "long item": () => fill("1,\n", "\x1e[", "1]\n") },
  "cbor-seq": { items: () => fill("\x01"), "long item": () => fill("\x01", "\x9f", "\xff") },
  "event-stream": {
    events: () => fill("data\r\r"),
    "long event": () => fill("data\n", "", "\n"),
    comments: () => fill(":\n"),
  },
  multipart: {
    parts: () => fill(part("a")),
    "long names": () => numbered((key) => part(key + "[a]".repeat(200)), "", "--cut--"),
    "near boundaries": () => `${part("a", fill("\r\n--cu"))}--cut--`,
    escapes: () => `${part("a", fill("%&"))}--cut--`,
    "endless header": () => fill("a", "--cut\r\n"),
  },
};

async function measure(name, title) {
  const { read } = await loadFormat(name);
  const bytes = latin1(BODIES[name][title]());
  const shape = { type: "any" };
  let outcome = "read";
  const time = await cpuTime(async () => {
    try {
      revive(await read(bytes, { shape, parameters: {}, limits: LIMITS }), shape);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      outcome = `${error.status} ${error.message}`;
    }
  });
  const memory = process.resourceUsage().maxRSS / 1024;
  console.log(`${time.toFixed(0).padStart(5)} ms ${memory.toFixed(0).padStart(4)} MB  ${outcome.slice(0, 70)}`);
}

const [first, ...rest] = process.argv.slice(2);
if (first === "--one") {
  await measure(...rest);
} else {
  console.log("CPU time, and the resident memory of the whole process at its peak");
  for (const name of first ? [first, ...rest] : Object.keys(BODIES)) {
    for (const title of Object.keys(BODIES[name])) {
      const args = ["--max-old-space-size=256", import.meta.filename, "--one", name, title];
      const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 60_000 });
      if (status !== 0) process.exitCode = 1;
      console.log(`${`${name}: ${title}`.padEnd(30)}${status === 0 ? stdout.trimEnd() : "FAILED"}`);
    }
  }
}
