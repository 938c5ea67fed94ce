/** The status that logs give a request whose caller left before any response, as nginx does. */
export const CALLER_LEFT = 499;

/** Under lower-case names. */
export type ResponseHeaders = Record<string, string | string[]>;

/** The `context` on a host that has none. */
export const NO_CONTEXT: readonly unknown[] = Object.freeze([]);

/** What is left of a body that other middleware has read. */
export interface ConsumedBody {
  /** Its bytes or its text, if they were kept. */
  readonly raw?: unknown;
  readonly parsed?: unknown;
}

/** One request and its response, as the pipeline needs them from a host. */
export interface Exchange {
  readonly method: string;
  /** The path and query as they were sent. */
  readonly url: string;
  /** The same, below the mount point, on a host that has one. */
  readonly mountedUrl?: string;
  readonly raw: unknown;
  readonly context: readonly unknown[];
  /** `name` is in lower case. Repeated headers come joined. */
  header(name: string): string | undefined;

  hasBody(): boolean;
  consumedBody(): ConsumedBody | undefined;
  /** The pipeline leaves a body here, decompressed, once it has read all of it, for `pass` to hand on. */
  readBody?: Uint8Array | undefined;
  /** The pipeline leaves a body here, as it was sent, when it needs all of it before it is decoded. */
  heldBody?: Uint8Array | undefined;
  /** The body as it arrives. Leaving early does not close the connection, so a refusal can still be sent. */
  chunks(): AsyncIterable<Uint8Array>;
  /** The whole body, or `undefined` as soon as it is longer than `limit`. */
  collect(limit: number): Promise<Uint8Array | undefined>;

  /** Sends a whole response. The adapter must copy `body`, which may be overwritten once this returns. */
  send(status: number, headers: ResponseHeaders, body?: Uint8Array): void;
  /** Sends data that has JSON's types alone, on a host that writes it faster than the writers do. It sets the length. */
  sendJson?(status: number, headers: ResponseHeaders, data: unknown): void;
  /** Sends the status and headers at once, and the body piece by piece. */
  open(status: number, headers: ResponseHeaders): BodySink;
  /**
   * Hands the request, unanswered, to what follows the API. Its body may have been read by then. Absent where nothing
   * follows, and the API then answers 404.
   */
  readonly pass?: (() => void) | undefined;
  /** Calls back once, when the response has ended or never will; at once if that is already so. */
  onClose(listener: (completed: boolean) => void): void;
}

export interface BodySink {
  /** Settles when the caller can take more, or has left. */
  write(chunk: Uint8Array): Promise<void> | undefined;
  end(): void;
  /** Ends the response so that the caller can tell that it is cut short. */
  abort(): void;
}
