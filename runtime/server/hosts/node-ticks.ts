import { executionAsyncResource } from "node:async_hooks";

const kept: object[] = [];

/**
 * Keeps `process.nextTick`, which `node:http` calls several times a request, from becoming six times as slow.
 *
 * Before Node 24, a full garbage collection that finds no tick waiting frees V8's hidden class for tick objects, and V8
 * never optimises their creation again. Keeping one tick object alive keeps the hidden class.
 */
export function keepTicksFast(): void {
  if (kept.length > 0 || Number.parseInt(process.versions.node, 10) >= 24) return;
  process.nextTick(() => {
    kept[0] = executionAsyncResource();
  });
}
