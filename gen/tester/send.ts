// The only place where the tester reaches the network.
import type { Target, Written } from "./target.js";

export const MOST_BYTES = 2 ** 24;
const STREAM_BYTES = 2 ** 20;
const STREAM_MILLISECONDS = 1000;

/** The headers that follow from a request's connection and its body, and that neither a user nor a made value may set. */
export const WRITTEN_HEADER =
  /^(host|connection|keep-alive|upgrade|expect|te|transfer-encoding|accept|content-(type|length|encoding))$/i;

export interface Received {
  /** Its body has been read. */
  response: Response;
  bytes: Uint8Array;
  /** The body had not ended when reading stopped. */
  isCut: boolean;
}

export interface NoReply {
  /** Completes a sentence about the server: "sent no reply in 10 s". */
  failure: string;
  /** It is `closed` where a connection ended before any reply. */
  kind: "unreachable" | "closed" | "unfinished";
}

export interface Sending {
  seconds: number;
  /** Whether a body may rightly go on for ever, so that only its start is read. */
  isStream(response: Response): boolean;
}

export async function send(written: Written, target: Target, sending: Sending): Promise<Received | NoReply> {
  const first = await sendOnce(written, target, sending);
  if (!("kind" in first) || first.kind !== "closed") return first;
  // A server may close an idle connection just as it is used again. If the server is gone now, this request ended it.
  const second = await sendOnce(written, target, sending);
  return "response" in second ? second : first;
}

async function sendOnce(written: Written, target: Target, sending: Sending): Promise<Received | NoReply> {
  const { url, headers } = target.complete(written);
  const stop = new AbortController();
  let timer = setTimeout(() => stop.abort(), sending.seconds * 1000);
  const chunks: Uint8Array[] = [];
  let response: Response | undefined;
  let isStream = false;
  try {
    const request = { method: written.method, headers: [...headers], body: written.body as BodyInit | undefined };
    response = await fetch(url, { ...request, redirect: "manual", signal: stop.signal });
    isStream = sending.isStream(response);
    if (isStream) {
      clearTimeout(timer);
      timer = setTimeout(() => stop.abort(), STREAM_MILLISECONDS);
    }
    let room = isStream ? STREAM_BYTES : MOST_BYTES;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      chunks.push(chunk);
      room -= chunk.length;
      if (room < 0) break;
    }
    return { response, bytes: Buffer.concat(chunks), isCut: room < 0 };
  } catch (error) {
    if (!stop.signal.aborted) return brokenBy(error as Error, response !== undefined);
    if (response && isStream) return { response, bytes: Buffer.concat(chunks), isCut: true };
    const failure = `${response ? "did not finish its reply" : "sent no reply"} in ${sending.seconds} s`;
    return { failure, kind: "unfinished" };
  } finally {
    clearTimeout(timer);
  }
}

const AFTER_CONNECTING = /^(UND_ERR_(?!CONNECT)|HPE_|ECONNRESET|EPIPE)/;

function brokenBy(error: Error, hadBegun: boolean): NoReply {
  const { message, code = "", name } = (error.cause ?? error) as NodeJS.ErrnoException;
  const cause = (message || code).trim();
  if (hadBegun) return { failure: `broke off its reply: ${cause}`, kind: "unfinished" };
  return AFTER_CONNECTING.test(code) || name === "HTTPParserError"
    ? { failure: `sent no valid reply: ${cause}`, kind: "closed" }
    : { failure: `cannot be reached: ${cause}`, kind: "unreachable" };
}
