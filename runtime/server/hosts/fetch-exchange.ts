import { ByteBuffer } from "../../data/byte-buffer.js";
import type { BodySink, ConsumedBody, Exchange, ResponseHeaders } from "../call/exchange.js";
import { channel } from "./fetch-channel.js";

/** The three ways in which a Fetch handler can end. */
interface Outcomes {
  respond(response: Response): void;
  onAbort(): void;
  next: ((request: Request) => void) | undefined;
}

// How much of a refused body is read and dropped, so that a caller that is still sending gets to read the answer.
const DISCARD_LIMIT = 64 * 2 ** 20;

export class FetchExchange implements Exchange {
  readonly method: string;
  readonly url: string;
  readonly raw: Request;
  readonly context: readonly unknown[];
  readonly pass: (() => void) | undefined;
  readBody: Uint8Array | undefined;
  readonly #outcomes: Outcomes;
  readonly #listeners: ((completed: boolean) => void)[] = [];
  #completed: boolean | undefined;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #abortListener: (() => void) | undefined;

  constructor(request: Request, context: readonly unknown[], outcomes: Outcomes) {
    const { url } = request;
    const { next } = outcomes;
    this.method = request.method;
    this.url = url.slice(url.indexOf("/", url.indexOf("//") + 2));
    this.raw = request;
    this.context = context;
    this.pass = next && (() => next(this.#release()));
    this.#outcomes = outcomes;
  }

  /** Starts to listen for the caller's leaving. A request that is answered at once is spared that. */
  watchCaller(): void {
    if (this.#completed !== undefined || this.#abortListener) return;
    const { signal } = this.raw;
    this.#abortListener = () => this.#abort();
    if (signal.aborted) this.#abort();
    else signal.addEventListener("abort", this.#abortListener);
  }

  header(name: string): string | undefined {
    try {
      return this.raw.headers.get(name) ?? undefined;
    } catch {
      // No request can have a header whose name is malformed.
      return undefined;
    }
  }

  hasBody(): boolean {
    return this.raw.body !== null && this.header("content-length") !== "0";
  }

  consumedBody(): ConsumedBody | undefined {
    return this.raw.bodyUsed && !this.#reader ? {} : undefined;
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    for (let chunk = await this.#read(); chunk; chunk = await this.#read()) yield chunk;
  }

  async collect(limit: number): Promise<Uint8Array | undefined> {
    const buffer = new ByteBuffer();
    for (let chunk = await this.#read(); chunk; chunk = await this.#read()) {
      if (buffer.length + chunk.length > limit) return undefined;
      buffer.append(chunk);
    }
    return buffer.bytes;
  }

  send(status: number, headers: ResponseHeaders, body?: Uint8Array): void {
    this.respond(new Response(body ? new Uint8Array(body) : null, initOf(status, headers)));
  }

  open(status: number, headers: ResponseHeaders): BodySink {
    const { readable, sink, fail } = channel((completed) => this.#close(completed));
    this.#outcomes.respond(new Response(readable, initOf(status, headers)));
    // If the caller leaves, the stream must fail for whoever reads it. A host would log that, so it is given a turn to
    // cancel the stream first.
    this.onClose((completed) => completed || setTimeout(() => fail(this.raw.signal.reason), 0));
    return sink;
  }

  onClose(listener: (completed: boolean) => void): void {
    this.watchCaller();
    if (this.#completed === undefined) this.#listeners.push(listener);
    else listener(this.#completed);
  }

  /** Ends the exchange with a whole response. */
  protected respond(response: Response): void {
    this.#outcomes.respond(response);
    this.#close(true);
  }

  protected assertOpen(): void {
    if (this.#completed !== undefined) throw new Error("The rest of the body was discarded when the response ended");
  }

  /** The next chunk of the body, or `undefined` at its end. */
  async #read(): Promise<Uint8Array | undefined> {
    this.#reader ??= this.raw.body?.getReader();
    const chunk = (await this.#reader?.read())?.value;
    this.assertOpen();
    if (!chunk) this.#reader = undefined;
    return chunk;
  }

  /** Gives the request for another handler. A body cannot be read twice, so one that has been read is put in a copy. */
  #release(): Request {
    const { raw, readBody } = this;
    this.#close(true);
    if (!readBody) return raw;
    const headers = new Headers(raw.headers);
    headers.delete("content-encoding");
    headers.set("content-length", String(readBody.length));
    return new Request(raw.url, { method: raw.method, headers, signal: raw.signal, body: new Uint8Array(readBody) });
  }

  #abort(): void {
    this.#close(false);
    this.#outcomes.onAbort();
  }

  #close(completed: boolean): void {
    if (this.#completed !== undefined) return;
    this.#completed = completed;
    if (this.#abortListener) this.raw.signal.removeEventListener("abort", this.#abortListener);
    for (const listener of this.#listeners) listener(completed);
    if (this.#reader) discard(this.#reader, completed ? DISCARD_LIMIT : 0).catch(() => {});
  }
}

export function initOf(status: number, headers: ResponseHeaders): ResponseInit {
  // Only Set-Cookie can have several values. Without it, hosts take the object as it is.
  if (!Array.isArray(headers["set-cookie"])) return { status, headers: headers as Record<string, string> };
  const pairs = Object.entries(headers).flatMap(([name, value]) =>
    [value].flat().map((text): [string, string] => [name, text]),
  );
  return { status, headers: pairs };
}

async function discard(reader: ReadableStreamDefaultReader<Uint8Array>, limit: number): Promise<void> {
  for (let left = limit; left > 0; ) {
    const { done, value } = await reader.read();
    if (done) return;
    // Tiny chunks count for more, so that their number is bounded too.
    left -= Math.max(value.length, 1024);
  }
  await reader.cancel();
}
