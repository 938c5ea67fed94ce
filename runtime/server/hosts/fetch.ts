import { ByteBuffer } from "../../data/byte-buffer.js";
import type { Api } from "../call/api-types.js";
import { type BodySink, CALLER_LEFT, type Exchange, type ResponseHeaders } from "../call/exchange.js";
import { channel } from "./fetch-channel.js";

/** A handler for any Fetch host. It takes what `fetch` takes, so it can also stand in for a client's `fetch`. */
export function toFetch(api: Api): (input: Request | string | URL, init?: unknown) => Promise<Response> {
  return (input, init) =>
    new Promise((resolve, reject) => {
      // A host's second argument is its own (a server, an environment), and never goes with a URL.
      const isUrl = typeof input === "string" || input instanceof URL;
      const request = isUrl ? new Request(input, init as RequestInit) : input;
      // `fetch` rejects when it is aborted, but a host would take that for a fault of its handler.
      const onAbort = (): void =>
        isUrl ? reject(request.signal.reason) : resolve(new Response(null, { status: CALLER_LEFT }));
      api.dispatch(new FetchExchange(request, resolve, onAbort), false);
    });
}

// How much of a refused body is read and dropped, so that a caller that is still sending gets to read the answer.
const MOST_DISCARDED = 64 * 2 ** 20;

class FetchExchange implements Exchange {
  readonly method: string;
  readonly url: string;
  readonly raw: Request;
  readonly #resolve: (response: Response) => void;
  readonly #listeners: ((completed: boolean) => void)[] = [];
  #completed: boolean | undefined;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  readonly #onAbort: () => void;

  constructor(request: Request, resolve: (response: Response) => void, onAbort: () => void) {
    const { url, signal } = request;
    this.method = request.method;
    this.url = url.slice(url.indexOf("/", url.indexOf("//") + 2));
    this.raw = request;
    this.#resolve = resolve;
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

  consumedBody(): { value: unknown } | undefined {
    return this.raw.bodyUsed && !this.#reader ? { value: undefined } : undefined;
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
    // A host cancels the stream of a caller that has left, and would log an error on it. Without a host, its reader must fail.
    this.onClose((completed) => completed || setTimeout(() => fail(this.raw.signal.reason), 0));
    return sink;
  }

  onClose(listener: (completed: boolean) => void): void {
    if (this.#completed === undefined) this.#listeners.push(listener);
    else listener(this.#completed);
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
    if (this.#reader) discard(this.#reader, completed ? MOST_DISCARDED : 0).catch(() => {});
  }
}

async function discard(reader: ReadableStreamDefaultReader<Uint8Array>, most: number): Promise<void> {
  for (let left = most; left > 0; ) {
    const { done, value } = await reader.read();
    if (done) return;
    // Tiny chunks count for more, so that their number is bounded too.
    left -= Math.max(value.length, 1024);
  }
  await reader.cancel();
}
