import { DecodeError } from "../../values/decode-error.js";
import { pointerTo } from "../../values/record.js";

/** Places an error that arose within the field or item `key`, and returns it to be thrown again. */
export function within(key: string | number, error: unknown): unknown {
  if (error instanceof DecodeError) error.pointer = pointerTo(key) + error.pointer;
  return error;
}

/** Text from a request, short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
