import { execFileSync } from "node:child_process";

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
