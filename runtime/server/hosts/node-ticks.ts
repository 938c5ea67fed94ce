import { executionAsyncResource } from "node:async_hooks";

const kept: object[] = [];

/**
 * Keeps `process.nextTick`, which `node:http` calls several times a request, from becoming six times as slow.
 *
 * Before Node 24, a full garbage collection that finds no tick waiting drops the hidden class of ticks. V8 then gives
 * up on the object literal that makes them, for the life of the process. One tick that lives on prevents this.
 */
export function keepTicksFast(): void {
  if (kept.length > 0 || Number.parseInt(process.versions.node, 10) >= 24) return;
  process.nextTick(() => {
    kept[0] = executionAsyncResource();
  });
}
