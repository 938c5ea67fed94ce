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
  readonly #resolve: (response: Response) => void;
  readonly #listeners: ((completed: boolean) => void)[] = [];
  #completed: boolean | undefined;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  readonly #onAbort: () => void;

  constructor(request: Request, context: readonly unknown[], { respond, onAbort, next }: Outcomes) {
    const { url, signal } = request;
    this.method = request.method;
    this.url = url.slice(url.indexOf("/", url.indexOf("//") + 2));
    this.raw = request;
    this.context = context;
    this.pass = next && (() => next(this.#release()));
    this.#resolve = respond;
    this.#onAbort = () => {
      this.#close(false);
      onAbort();
    };
    if (signal.aborted) this.#onAbort();
    else signal.addEventListener("abort", this.#onAbort);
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
    this.#reader ??= this.raw.body?.getReader();
    while (this.#reader) {
      const { done, value } = await this.#reader.read();
      if (this.#completed !== undefined) throw new Error("The rest of the body was discarded when the response ended");
      if (done) this.#reader = undefined;
      else yield value;
    }
  }

  async collect(limit: number): Promise<Uint8Array | undefined> {
    const buffer = new ByteBuffer();
    for await (const chunk of this.chunks()) {
      if (buffer.length + chunk.length > limit) return undefined;
      buffer.append(chunk);
    }
    return buffer.bytes;
  }

  send(status: number, headers: ResponseHeaders, body?: Uint8Array): void {
    this.#respond(status, headers, body ? new Uint8Array(body) : null);
    this.#close(true);
  }

  open(status: number, headers: ResponseHeaders): BodySink {
    const { readable, sink, fail } = channel((completed) => this.#close(completed));
    this.#respond(status, headers, readable);
    // If the caller leaves, the stream must fail for whoever reads it. A host would log that, so it is given a turn to
    // cancel the stream first.
    this.onClose((completed) => completed || setTimeout(() => fail(this.raw.signal.reason), 0));
    return sink;
  }

  onClose(listener: (completed: boolean) => void): void {
    if (this.#completed === undefined) this.#listeners.push(listener);
    else listener(this.#completed);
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

  #respond(status: number, headers: ResponseHeaders, body: BodyInit | null): void {
    const pairs = Object.entries(headers).flatMap(([name, value]) =>
      [value].flat().map((text): [string, string] => [name, text]),
    );
    this.#resolve(new Response(body, { status, headers: pairs }));
  }

  #close(completed: boolean): void {
    if (this.#completed !== undefined) return;
    this.#completed = completed;
    this.raw.signal.removeEventListener("abort", this.#onAbort);
    for (const listener of this.#listeners) listener(completed);
    if (this.#reader) discard(this.#reader, completed ? DISCARD_LIMIT : 0).catch(() => {});
  }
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
