import { stringifyJson } from "../../runtime/data/json-text.js";
import type { Content, Operation } from "../model/api.js";

const asJson = {
  encode: stringifyJson,
  decode: (bytes: Uint8Array): unknown => JSON.parse(new TextDecoder().decode(bytes)),
};

function needsCodec({ kind, format, mediaType }: Content): boolean {
  return kind === "value" && format === undefined && !mediaType.includes("*");
}

/** A real server brings its own codec for a type such as `application/x-amz-json-1.1`. Where a body has no other type, JSON stands in. */
export function standInsFor({ requestBody, responses }: Operation): Record<string, typeof asJson> {
  const bodies = [requestBody?.content ?? [], ...responses.map(({ content }) => content)];
  const stranded = bodies.filter((content) => content.every(needsCodec)).flat();
  return Object.fromEntries(stranded.map(({ mediaType }) => [mediaType, asJson]));
}
