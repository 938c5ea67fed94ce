import { decodeUtf8 } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import { checkItemSize } from "../../data/limits.js";
import type { Fields } from "../../data/record.js";
import { branchesOf } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { endOfLine, type FrameReader } from "../support/frames.js";
import { readData } from "./data.js";

const [LINE_FEED, CARRIAGE_RETURN, COLON] = [0x0a, 0x0d, 0x3a];

/** Its frames are lines. A carriage return ends one at once, since the line feed that may follow could be slow to come. */
export class EventReader implements FrameReader {
  readonly #context: DecodeContext;
  readonly #needsData: boolean;
  #afterCarriageReturn = false;
  #fields: Fields = {};
  #data: string[] = [];
  /** Bytes in the fields of the event so far. */
  #size = 0;

  constructor(context: DecodeContext) {
    this.#context = context;
    this.#needsData = branchesOf(context.shape).every(
      (kind) => kind.type !== "object" || kind.required?.includes("data"),
    );
  }

  readonly findEnd = endOfLine;

  read(line: Uint8Array): unknown {
    const endsPair = this.#afterCarriageReturn && line[0] === LINE_FEED;
    this.#afterCarriageReturn = line.at(-1) === CARRIAGE_RETURN;
    if (endsPair || line[0] === COLON) return undefined;
    if (line.length === 1) return this.#dispatch();
    this.#size += line.length;
    checkItemSize(this.#size, this.#context.limits);
    this.#readField(decodeLine(line.subarray(0, -1)));
    return undefined;
  }

  readRest(rest: Uint8Array): undefined {
    const isInEvent = this.#data.length > 0 || "event" in this.#fields || (rest.length > 0 && rest[0] !== COLON);
    if (isInEvent) throw new DecodeError("is cut short: an event ends with a blank line");
  }

  #readField(line: string): void {
    const colon = line.includes(":") ? line.indexOf(":") : line.length;
    const name = line.slice(0, colon);
    const value = line.slice(colon + (line[colon + 1] === " " ? 2 : 1));
    if (name === "data") this.#data.push(value);
    else if (name === "event" || (name === "id" && !value.includes("\0"))) this.#fields[name] = value;
    else if (name === "retry" && /^\d{1,16}$/.test(value)) this.#fields.retry = Number(value);
  }

  #dispatch(): Fields | undefined {
    const event = this.#fields;
    this.#size = 0;
    if (this.#data.length > 0) {
      event.data = readData(this.#data.join("\n"), event, this.#context);
    } else if (this.#needsData || !("event" in event)) {
      // This is no event, but its `id` and `retry` hold, and go with the next one.
      delete event.event;
      return undefined;
    }
    this.#fields = {};
    this.#data = [];
    return event;
  }
}

function decodeLine(bytes: Uint8Array): string {
  const line = decodeUtf8(bytes);
  if (line === undefined) throw new DecodeError("is not valid utf-8");
  return line;
}
