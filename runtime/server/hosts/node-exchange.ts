import type { IncomingMessage, ServerResponse } from "node:http";
import { Socket } from "node:net";
import { ByteBuffer } from "../../data/byte-buffer.js";
import type { BodySink, Exchange, ResponseHeaders } from "../call/exchange.js";
import { discardRest, sinkOf, watchClose } from "./node-streams.js";

export class NodeExchange implements Exchange {
  readonly method: string;
  readonly url: string;
  readonly raw: IncomingMessage & { body?: unknown };
  protected readonly response: ServerResponse;
  #isAnswered = false;

  constructor(request: IncomingMessage, response: ServerResponse) {
    this.method = request.method ?? "GET";
    this.url = request.url ?? "/";
    this.raw = request;
    this.response = response;
  }

  header(name: string): string | undefined {
    const value = this.raw.headers[name];
    // `headers` is a plain object, so a name such as `constructor` finds a function.
    return typeof value === "string" ? value : Array.isArray(value) ? value.join(", ") : undefined;
  }

  hasBody(): boolean {
    const { headers } = this.raw;
    const length = headers["content-length"];
    return length === undefined ? headers["transfer-encoding"] !== undefined : Number(length) > 0;
  }

  consumedBody(): { value: unknown } | undefined {
    return this.raw.readableEnded ? { value: this.raw.body } : undefined;
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.raw.iterator({ destroyOnReturn: false })) {
      if (this.#isAnswered) break;
      yield chunk;
    }
    if (this.#isAnswered) throw new Error("The rest of the body was discarded when the response ended");
  }

  collect(limit: number): Promise<Uint8Array | undefined> {
    const request = this.raw;
    return new Promise((resolve, reject) => {
      const buffer = new ByteBuffer();
      const onClose = (): unknown => request.readableEnded || reject(new Error("The caller left"));
      const onData = (chunk: Uint8Array): void => {
        if (buffer.length + chunk.length <= limit) buffer.append(chunk);
        else {
          request.off("data", onData);
          resolve(undefined);
        }
      };
      if (request.destroyed) onClose();
      request
        .on("data", onData)
        .on("end", () => resolve(buffer.bytes))
        .on("close", onClose)
        .resume();
    });
  }

  send(status: number, headers: ResponseHeaders, body?: Uint8Array): void {
    if (this.response.headersSent) return;
    const copy = body && this.copy(body);
    this.writeHead(status, headers);
    this.#end(copy);
  }

  open(status: number, headers: ResponseHeaders): BodySink {
    this.writeHead(status, headers);
    this.response.flushHeaders();
    return sinkOf(this.response, () => this.#end(undefined));
  }

  onClose(listener: (completed: boolean) => void): void {
    watchClose(this.raw, this.response, listener);
  }

  /**
   * Node sends a string in one write with the headers, and Latin-1 carries any byte as it is. A stand-in for a
   * response, as tests and serverless hosts have, may take a string for UTF-8.
   */
  protected copy(body: Uint8Array): string | Uint8Array {
    const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
    const isJoined = body.length < 1 << 16 && this.response.socket instanceof Socket;
    return isJoined ? bytes.toString("latin1") : Buffer.from(bytes);
  }

  protected writeHead(status: number, headers: ResponseHeaders): void {
    this.response.writeHead(status, headers);
  }

  #end(body: string | Uint8Array | undefined): void {
    this.#isAnswered = true;
    const { raw, response } = this;
    if (!raw.complete && this.hasBody()) discardRest(raw, response, body);
    else if (typeof body !== "string") response.end(body);
    else {
      // `end(body)` would add an empty chunk, and a write of two chunks takes a slower way through Node.
      response.cork();
      response.write(body, "latin1");
      response.uncork();
      response.end();
    }
  }
}
