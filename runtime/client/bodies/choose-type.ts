import { coverage, isRange, matchMediaType, parseElement } from "../../http/media-type.js";
import type { RequestContent } from "../operation.js";
import { isStream } from "./upload.js";
import { fieldValues, isBytes } from "./write.js";
import { isNativeFile } from "./write-forms.js";

type Kind = RequestContent["kind"];

/** Where an operation takes several kinds of body, or a range, the value shows which type the caller means. */
export function chooseType(value: unknown, takes: readonly RequestContent[]): string {
  const binary = takes.filter(({ kind }) => kind === "binary");
  if (value instanceof Blob && value.type && matchMediaType(binary, value.type)) return value.type;

  const suitable = kindsOf(value).flatMap((kind) => takes.filter((content) => content.kind === kind));
  const { mediaType = "*/*", kind } = suitable[0] ?? takes[0] ?? {};
  const range = parseElement(mediaType).name;
  if (!isRange(range)) return mediaType;
  const usual = kind === "text" ? "text/plain" : kind === "binary" ? "application/octet-stream" : "application/json";
  const type = [usual, "text/plain"].find((candidate) => coverage(range, candidate) >= 0);
  if (type) return type;
  throw new TypeError(`The body must be ${range}: name its type with the contentType option, or in a Blob`);
}

/** The kinds of content that suit a value, the best first. */
function kindsOf(value: unknown): Kind[] {
  if (typeof value === "string") return ["text", "binary"];
  if (value instanceof FormData) return ["multipart", "form"];
  if (value instanceof URLSearchParams) return ["form", "multipart"];
  if (isBytes(value)) return ["binary"];
  if (isStream(value)) return "getReader" in value ? ["binary"] : ["stream", "binary"];
  return (Array.isArray(value) ? value : fieldValues(value)).some(
    (field) => field instanceof Blob || isNativeFile(field),
  )
    ? ["multipart"]
    : [];
}
