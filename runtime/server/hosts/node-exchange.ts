import { Buffer } from "node:buffer";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { type BodySink, type ConsumedBody, type Exchange, NO_CONTEXT, type ResponseHeaders } from "../call/exchange.js";
import { abortResponse, discardRest, type NodeRequest, type NodeResponse, watchClose } from "./node-connection.js";
import { dropConnectionHeaders, mergeEarlierHeaders, putLengthLast } from "./node-headers.js";
import { type Output, writerTo } from "./node-sink.js";

// Up to this size, a body is quicker to send as a string, in one write with the headers.
const LARGEST_STRING = 1 << 16;
// What `toString("latin1")` calls. It needs no Buffer to be made around the bytes.
const latin1Slice: (this: Uint8Array, start: number, end: number) => string = Buffer.prototype.latin1Slice;

/** For every host that is built on Node's request and response. A framework overrides how the response is written. */
export class NodeExchange implements Exchange {
  readonly method: string;
  readonly url: string;
  readonly mountedUrl: string;
  readonly context = NO_CONTEXT;
  readonly pass: (() => void) | undefined;
  readBody: Uint8Array | undefined;
  protected readonly request: NodeRequest;
  protected readonly response: NodeResponse;
  #isReading = false;
  #isAnswered = false;

  constructor(request: NodeRequest, response: NodeResponse, next?: () => void, mountedUrl = request.url ?? "/") {
    this.method = request.method ?? "GET";
    this.url = request.originalUrl ?? request.url ?? "/";
    this.mountedUrl = mountedUrl;
    this.request = request;
    this.response = response;
    this.pass = next && (() => this.#passTo(next));
  }

  get raw(): unknown {
    return this.request;
  }

  header(name: string): string | undefined {
    const { headers } = this.request;
    const value = name === "host" ? (headers.host ?? headers[":authority"]) : headers[name];
    if (value === undefined || typeof value === "string") return value;
    if (Array.isArray(value)) return value.join(", ");
    // The wrappers for Lambda give Content-Length as a number, and a name such as `constructor` finds a function.
    return typeof value === "number" ? String(value) : undefined;
  }

  hasBody(): boolean {
    const { headers, stream } = this.request;
    const length = headers["content-length"];
    if (length !== undefined) return Number(length) > 0;
    return stream ? !stream.endAfterHeaders : headers["transfer-encoding"] !== undefined;
  }

  consumedBody(): ConsumedBody | undefined {
    const { source, request } = this;
    // A stream that flows to another listener has lost its first chunks, even if it has not yet ended.
    const isConsumed = source.readableEnded || (!this.#isReading && source.readableFlowing && source.readableDidRead);
    return isConsumed ? { raw: request.rawBody, parsed: request.body } : undefined;
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    this.#isReading = true;
    for await (const chunk of this.source.iterator({ destroyOnReturn: false })) {
      if (this.#isAnswered) break;
      yield chunk;
    }
    if (this.#isAnswered) throw new Error("The rest of the body was discarded when the response ended");
    if (this.#wasReset()) throw new Error("The caller left");
  }

  collect(limit: number): Promise<Uint8Array | undefined> {
    this.#isReading = true;
    const { source } = this;
    return new Promise((resolve, reject) => {
      const buffer = new ByteBuffer();
      const onLeave = (): void => reject(new Error("The caller left"));
      const onData = (chunk: Uint8Array): void => {
        if (buffer.length + chunk.length <= limit) buffer.append(chunk);
        else {
          source.off("data", onData);
          resolve(undefined);
        }
      };
      if (source.destroyed) onLeave();
      source
        .on("data", onData)
        .on("end", () => (this.#wasReset() ? onLeave() : resolve(buffer.bytes)))
        .on("close", () => source.readableEnded || onLeave())
        .resume();
    });
  }

  send(status: number, headers: ResponseHeaders, body?: Uint8Array): void {
    if (this.response.headersSent) return;
    this.#prepare(headers);
    if (this.#mustWaitForCaller()) {
      const output = this.sendHead(status, headers);
      if (body) output.write(Buffer.from(body));
      this.#end(output);
    } else {
      this.sendWhole(status, headers, body);
      this.#end();
    }
  }

  open(status: number, headers: ResponseHeaders): BodySink {
    this.#prepare(headers);
    const output = this.sendHead(status, headers);
    return {
      write: writerTo(output, this),
      end: () => this.#end(output),
      // What has been written is given a turn to leave first.
      abort: () => void setImmediate(abortResponse, this.response),
    };
  }

  onClose(listener: (completed: boolean) => void): void {
    watchClose(this.request, this.response, listener);
  }

  /** The stream of the request's body. */
  protected get source(): Readable {
    return this.request;
  }

  protected mergeHeaders(headers: ResponseHeaders): void {
    mergeEarlierHeaders(headers, this.response);
  }

  /** `body` is only lent, so it must be copied. */
  protected sendWhole(status: number, headers: ResponseHeaders, body: Uint8Array | undefined): void {
    const { response } = this;
    // Latin-1 carries any byte as it is, but a response with no real socket may take a string for UTF-8.
    if (body && body.length < LARGEST_STRING && response.socket instanceof Socket) {
      const text = latin1Slice.call(body, 0, body.length);
      response.writeHead(status, headers);
      // `end(text)` would add an empty chunk, and a write of two chunks takes a slower way through Node.
      response.cork();
      response.write(text, "latin1");
      response.uncork();
      response.end();
    } else {
      const copy = body && Buffer.from(body);
      response.writeHead(status, headers);
      response.end(copy);
    }
  }

  /** Sends the status and headers, and gives the stream that the body is to be written to. */
  protected sendHead(status: number, headers: ResponseHeaders): Output {
    this.response.writeHead(status, headers);
    this.flushHeaders();
    return this.response;
  }

  /** An empty write comes first, because node:http's `flushHeaders` would send Latin-1 as UTF-8. */
  protected flushHeaders(): void {
    const response: NodeResponse & Output = this.response;
    if (!response.stream) response.write(Buffer.alloc(0));
    if (response.flush) response.flush();
    else response.flushHeaders();
  }

  /** The stream cannot be read twice, so a body that has been read goes on as `rawBody`, where hosts keep one. */
  #passTo(next: () => void): void {
    if (this.readBody) this.request.rawBody ??= Buffer.from(this.readBody);
    next();
  }

  #prepare(headers: ResponseHeaders): void {
    this.mergeHeaders(headers);
    if (this.response.stream) dropConnectionHeaders(headers);
    else if (headers["content-disposition"] !== undefined) putLengthLast(headers);
  }

  /** On HTTP/2, the body of a request that the caller has cancelled ends as if it were complete. */
  #wasReset(): boolean {
    return this.request.stream?.aborted === true;
  }

  #isCallerSending(): boolean {
    return this.request.complete === false && this.hasBody();
  }

  /** Without keep-alive, ending the response closes the socket, which must not happen with the body unread. */
  #mustWaitForCaller(): boolean {
    return this.response.shouldKeepAlive === false && this.#isCallerSending();
  }

  #end(output?: Output): void {
    this.#isAnswered = true;
    const mustWait = this.#mustWaitForCaller();
    if (!mustWait) output?.end();
    if (this.#isCallerSending()) discardRest(this.request, this.source, mustWait ? () => output?.end() : undefined);
  }
}
