import { DecodeError } from "../../data/decode-error.js";
import { quote } from "../../data/quote.js";
import { pointerTo } from "../../data/record.js";
import { isAlias } from "../../http/format-names.js";
import { coverage, parseMediaType } from "../../http/media-type.js";
import { declaredTypes, OCTET_STREAM } from "./formats.js";
import type { Head } from "./head.js";
import type { Target } from "./target.js";

/** Refuses a part that claims a type which its encoding does not list. */
export function checkPartType(head: Head, target: Target): void {
  const declared = declaredTypes(target.encoding);
  const sent = essenceOf(head.contentType || OCTET_STREAM);
  // These are what senders write when they were told no type.
  const saysNothing = sent === OCTET_STREAM || (sent === "text/plain" && head.filename === undefined);
  const fits = (range: string): boolean => range === OCTET_STREAM || coverage(range, sent) >= 0 || isAlias(range, sent);
  if (declared.length === 0 || saysNothing || declared.map(essenceOf).some(fits)) return;
  throw new DecodeError(`must be ${declared.join(" or ")}, not ${quote(sent)}`, {
    status: 415,
    pointer: target.field && pointerTo(target.field),
  });
}

/** Documents often name JPEG by its file extension. */
function essenceOf(type: string): string {
  return (parseMediaType(type)?.essence ?? type).replace(/^image\/jpg$/, "image/jpeg");
}
