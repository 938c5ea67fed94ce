import { PassThrough, Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import type { ConsumedBody, ResponseHeaders } from "../call/exchange.js";
import { NodeExchange } from "./node-exchange.js";
import { mergeEarlierHeaders } from "./node-headers.js";

/** Answers through Fastify's reply, so that the headers and `onSend` hooks of plugins apply. */
export class FastifyExchange extends NodeExchange {
  readonly #reply: FastifyReply;

  constructor(reply: FastifyReply, next: () => void, mountedUrl: string) {
    super(reply.request.raw, reply.raw, next, mountedUrl);
    this.#reply = reply;
  }

  override get raw(): unknown {
    return this.#reply.request;
  }

  /** A `preParsing` hook that decompresses the body leaves these headers as they were, and marks its stream. */
  override header(name: string): string | undefined {
    const describesEncodedBody = name === "content-encoding" || name === "content-length";
    return describesEncodedBody && "receivedEncodedLength" in this.source ? undefined : super.header(name);
  }

  /** A plugin that reads the body keeps its bytes on Fastify's request, not on Node's. */
  override consumedBody(): ConsumedBody | undefined {
    const consumed = super.consumedBody();
    return consumed && { raw: consumed.raw ?? Reflect.get(this.#reply.request, "rawBody") };
  }

  /** The stream that the `preParsing` hooks gave. Fastify runs no parser for a method such as GET. */
  protected override get source(): Readable {
    const { body, raw } = this.#reply.request;
    return body instanceof Readable ? body : raw;
  }

  protected override mergeHeaders(headers: ResponseHeaders): void {
    mergeEarlierHeaders(headers, this.#reply);
    // Fastify would add the earlier cookies a second time.
    if (headers["set-cookie"] !== undefined) this.#reply.removeHeader("set-cookie");
  }

  protected override sendWhole(status: number, headers: ResponseHeaders, body: Uint8Array | undefined): void {
    this.#reply
      .code(status)
      .headers(headers)
      .send(body && Buffer.from(body));
  }

  protected override sendHead(status: number, headers: ResponseHeaders): PassThrough {
    const output = new PassThrough();
    // Fastify would hold the headers until the first chunk. They are final once it pipes the body.
    this.response.once("pipe", () => this.flushHeaders());
    this.#reply.code(status).headers(headers).send(output);
    return output;
  }
}
