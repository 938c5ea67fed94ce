import { execFileSync } from "node:child_process";
import { once } from "node:events";
import http2 from "node:http2";
import { buffer } from "node:stream/consumers";
import { ok } from "specwire";
import { toNode } from "specwire/node";
import { generateFrom, gives, JSON_, string } from "../../../support/operations.js";

const createApi = await generateFrom({ greet: { route: "GET /", responses: { 200: gives(string, JSON_) } } });
const listener = toNode(createApi({ handlers: { greet: () => ok("Grüße 👋") } }));

test("a stand-in for a response is given bytes", () => {
  const chunks = [];
  listener(
    { method: "GET", url: "/", headers: {} },
    { writeHead() {}, end: (chunk) => chunks.push(Buffer.from(chunk)) },
  );
  expect(chunks.map(String)).toEqual(['"Grüße 👋"']);
});

test("a reply arrives whole over HTTP/2", async () => {
  const server = http2.createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
  try {
    expect(String(await buffer(session.request({ ":path": "/" })))).toBe('"Grüße 👋"');
  } finally {
    session.close();
    server.close();
  }
});

/** How many of a process's ticks outlive a full collection, once `adapter` has been called twice. */
function survivingTicks(entry, adapter) {
  const program = `
    import { createHook } from "node:async_hooks";
    import { setTimeout } from "node:timers/promises";
    import { ${adapter} } from "specwire/${entry}";
    const ticks = [];
    createHook({ init: (id, type, trigger, tick) => type === "TickObject" && ticks.push(new WeakRef(tick)) }).enable();
    ${adapter}({});
    ${adapter}({});
    await setTimeout(1);
    gc();
    console.log(JSON.stringify(ticks.filter((tick) => tick.deref()).length));`;
  return JSON.parse(execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "--eval", program]));
}

test.each([
  ["node", "toNode"],
  ["express", "toExpress"],
])("specwire/%s keeps one tick alive, on the versions of Node that need it", (entry, adapter) => {
  expect(survivingTicks(entry, adapter)).toBe(Number.parseInt(process.versions.node, 10) < 24 ? 1 : 0);
});
