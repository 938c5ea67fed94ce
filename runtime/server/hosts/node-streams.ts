import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { BodySink } from "../call/exchange.js";

// How long a caller may go on sending a body that has been refused.
const LINGER = 10_000;

/**
 * Answers a caller that is still sending. Closing a socket with unread data resets it, and the caller would lose the
 * answer, so the rest is read and dropped for a while first.
 */
export function discardRest(
  request: IncomingMessage,
  response: ServerResponse,
  body: string | Uint8Array | undefined,
): void {
  const { socket } = request;
  if (response.shouldKeepAlive) response.end(body, "latin1");
  else if (body) response.write(body, "latin1");
  else response.flushHeaders();
  if (socket.destroyed) return;

  const timer = setTimeout(() => socket.destroy(), LINGER).unref();
  const drop = (): void => {
    while (request.read() !== null);
  };
  const unwatch = onSocketClose(socket, () => clearTimeout(timer));
  request.on("readable", drop).once("end", () => {
    clearTimeout(timer);
    unwatch();
    if (!response.writableEnded) response.end();
  });
  drop();
}

export function watchClose(
  request: IncomingMessage,
  response: ServerResponse,
  listener: (completed: boolean) => void,
): void {
  const { socket } = request;
  if (response.destroyed || socket.destroyed) {
    listener(response.writableEnded && response.writableFinished);
    return;
  }
  let completed = false;
  const close = (): void => {
    unwatch?.();
    response.off("close", close);
    listener(completed);
  };
  // A pipelined response that still waits for its turn hears nothing of the socket.
  const unwatch = response.socket ? undefined : onSocketClose(socket, close);
  response.once("close", close).prependOnceListener("finish", () => {
    completed = !socket.destroyed;
  });
  if (response.writableFinished) completed = true;
}

const closeListeners = new WeakMap<Socket, Set<() => void>>();

/** One listener on the socket serves any number of requests. Gives the function that stops listening. */
function onSocketClose(socket: Socket, listener: () => void): () => void {
  const listeners = closeListeners.get(socket) ?? new Set();
  if (!closeListeners.has(socket)) {
    closeListeners.set(socket, listeners);
    socket.once("close", () => {
      for (const each of listeners) each();
    });
  }
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** `flush` is there under Express's `compression`. */
export function sinkOf(response: ServerResponse & { flush?(): void }, end: () => void): BodySink {
  let isClosed = false;
  let waiting: (() => void)[] = [];
  const resume = (): void => {
    // A quick reader can drain the socket without the event loop ever turning, which would starve other requests.
    for (const resolve of waiting) setImmediate(resolve);
    waiting = [];
  };
  response.on("drain", resume);
  watchClose(response.req, response, () => {
    isClosed = true;
    resume();
  });
  return {
    write(chunk) {
      if (isClosed || response.writableEnded) return undefined;
      const hasRoom = response.write(chunk);
      response.flush?.();
      return hasRoom ? undefined : new Promise((resolve) => waiting.push(resolve));
    },
    end,
    abort: () => cutShort(response),
  };
}

/** What was written is sent first, and the missing last chunk then tells the caller. */
function cutShort(response: ServerResponse): void {
  const { socket } = response;
  if (!socket) response.destroy();
  else if (response.chunkedEncoding || !reset(socket)) socket.destroySoon();
}

/** HTTP/1.0, which proxies still speak, has no chunks: there, an orderly close is how a whole body ends. */
function reset(socket: Socket): boolean {
  try {
    socket.resetAndDestroy();
    return true;
  } catch {
    // Only plain TCP can be reset.
    return false;
  }
}
