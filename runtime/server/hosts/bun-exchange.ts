import type { ResponseHeaders } from "../call/exchange.js";
import { FetchExchange, initOf } from "./fetch-exchange.js";

/** `Bun.serve` gives its handler the server after the request. */
export function isBunServer(argument: unknown): boolean {
  return typeof (argument as { requestIP?: unknown } | undefined)?.requestIP === "function";
}

/** Bun reads a whole body, and writes JSON, much faster when no stream or text is made on the way. */
export class BunExchange extends FetchExchange {
  /** Bun holds a caller to it. Only the bodies of GET and HEAD never reach a Fetch handler. */
  readonly #statedLength = this.method === "GET" || this.method === "HEAD" ? 0 : Number(this.header("content-length"));

  override hasBody(): boolean {
    return this.#statedLength > 0 || super.hasBody();
  }

  override async collect(limit: number): Promise<Uint8Array | undefined> {
    const length = this.#statedLength;
    if (!(length > 0 && length <= limit)) return super.collect(limit);
    const bytes = new Uint8Array(await this.raw.arrayBuffer());
    this.assertOpen();
    return bytes.length <= limit ? bytes : undefined;
  }

  /** Bun copies the bytes, as the Fetch standard asks and not every host does. */
  override send(status: number, headers: ResponseHeaders, body?: Uint8Array): void {
    this.respond(new Response(body as Uint8Array<ArrayBuffer> | undefined, initOf(status, headers)));
  }

  sendJson(status: number, headers: ResponseHeaders, data: unknown): void {
    this.respond(Response.json(data, initOf(status, headers)));
  }
}
