// Server-sent events: https://html.spec.whatwg.org/multipage/server-sent-events.html#event-stream-interpretation
import { type Fields, isRecord } from "../../data/record.js";
import type { SequenceFormat } from "../format.js";
import { asUtf8, readFrames } from "../support/frames.js";
import { writeData } from "./data.js";
import { EventReader } from "./read.js";

export const eventStream = {
  encodeItem(item, { shape }) {
    if (!isRecord(item)) throw new TypeError("An event must be an object such as { data }");
    const data = item.data === undefined ? [] : writeData(item, shape).split(/\r\n?|\n/);
    const lines = [
      ...line(item, "event"),
      ...line(item, "id"),
      ...line(item, "retry"),
      ...data.map((text) => `data: ${text}\n`),
    ];
    return `${lines.join("")}\n`;
  },
  decodeItems: (chunks, context) => readFrames(asUtf8(chunks), new EventReader(context), context),
  keepAlive: ": keep-alive\n\n",
} satisfies SequenceFormat;

/** What readers take in each field. A line break would end the field and start one of the value's choosing. */
const READABLE = { event: /^[^\r\n]*$/, id: /^[^\r\n\0]*$/, retry: /^\d+$/ };

function line(event: Fields, name: keyof typeof READABLE): string[] {
  const value = event[name];
  if (value === undefined || value === null) return [];
  if (typeof value !== "object" && READABLE[name].test(String(value))) return [`${name}: ${value}\n`];
  throw new TypeError(
    `An event stream cannot carry this ${name}: it must be ${name === "retry" ? "a whole number" : "one line of text"}`,
  );
}
