// How an exchange ends on Node. A response lies on an HTTP/1 socket, on an HTTP/2 stream, or on no connection at all:
// the wrappers for Lambda make a response that collects what is written to it.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { ServerHttp2Stream } from "node:http2";
import { Socket } from "node:net";
import type { Readable } from "node:stream";

/** node:http2 imitates the request and response of node:http, and adds `stream` to both. */
export type NodeRequest = IncomingMessage & {
  stream?: ServerHttp2Stream;
  /** These are set by frameworks and body parsers. */
  originalUrl?: string;
  body?: unknown;
  rawBody?: unknown;
};
export type NodeResponse = ServerResponse & { stream?: ServerHttp2Stream };

// How long a caller may go on sending a body that nobody will read.
const DISCARD_TIMEOUT = 10_000;

/** Reads and drops the rest of a body. Closing a socket with unread data resets it, and the caller loses the response. */
export function discardRest({ socket }: NodeRequest, body: Readable, onEnd?: () => void): void {
  if (socket.destroyed) return;
  // On HTTP/2, destroying `socket` ends only this request's stream.
  const timer = setTimeout(() => socket.destroy(), DISCARD_TIMEOUT).unref();
  const drop = (): void => {
    while (body.read() !== null);
  };
  const unwatch = onSocketClose(socket, () => clearTimeout(timer));
  body.on("readable", drop).once("end", () => {
    clearTimeout(timer);
    unwatch();
    onEnd?.();
  });
  drop();
}

/** Calls back once, when the response has ended or never will; at once if that is already so. */
export function watchClose(request: NodeRequest, response: NodeResponse, listener: (completed: boolean) => void): void {
  if (response.stream) watchStream(response.stream, listener);
  else watchResponse(request.socket, response, listener);
}

function watchStream(stream: ServerHttp2Stream, listener: (completed: boolean) => void): void {
  const close = (): void => listener(stream.writableFinished && !stream.aborted && !stream.rstCode);
  if (stream.destroyed) close();
  else stream.once("close", close);
}

function watchResponse(socket: Socket, response: NodeResponse, listener: (completed: boolean) => void): void {
  if (response.writableFinished || response.destroyed || socket?.destroyed) {
    listener(response.writableFinished);
    return;
  }
  const close = (completed: boolean): void => {
    unwatch?.();
    response.off("finish", onFinish).off("close", onClose);
    listener(completed);
  };
  // Node also emits `finish` when the socket is destroyed during the last write.
  const onFinish = (): void => close(!socket?.destroyed);
  const onClose = (): void => close(false);
  // A pipelined response has no socket until its turn comes, so it gets no `close` event if the caller leaves.
  const unwatch = response.socket ? undefined : onSocketClose(socket, onClose);
  // Ahead of Node's own listener, which may close the socket.
  response.prependListener("finish", onFinish).on("close", onClose);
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

/** Ends a response so that the caller can tell that it is incomplete. */
export function abortResponse(response: NodeResponse): void {
  const { socket, stream } = response;
  const error = new Error("The response was cut short");
  if (stream) stream.destroy(error);
  else if (socket instanceof Socket) {
    // The missing last chunk tells the caller. HTTP/1.0 has no chunks, and there only a reset does.
    if (response.chunkedEncoding || !reset(socket)) socket.destroySoon();
  } else {
    response.destroy();
    // With no connection to close, the wrappers for Lambda wait for `finish` or `error`.
    if (response.listenerCount("error") > 0) response.emit("error", error);
    response.emit("close");
  }
}

function reset(socket: Socket): boolean {
  try {
    socket.resetAndDestroy();
    return true;
  } catch {
    // Only plain TCP can be reset.
    return false;
  }
}
