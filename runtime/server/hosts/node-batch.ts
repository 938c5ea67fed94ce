import { Server } from "node:net";
import { setImmediate } from "node:timers";
import type { NodeRequest } from "./node-connection.js";

type Listener = (...args: never[]) => void;

/** Runs once the event loop has read every request that is waiting. It is taken now, before a test can fake it. */
export const afterReading = setImmediate;

/**
 * Whether a request may wait for `afterReading`. A busy server then reads many requests and writes many responses in a
 * row, which costs the system less than going to and fro. Only a server's sole listener may wait: any other code that
 * is given the request could read its body meanwhile, or count on the listener's work being done when it returns.
 */
export function mayWait(caller: unknown, listener: Listener, request: NodeRequest): boolean {
  if (!(caller instanceof Server) || request.stream || request.readableFlowing) return false;
  return caller.listenerCount("request") === 1 && caller.listenerCount("request", listener) === 1;
}
