// Holds the media type, the headers and the body of a reply to the response that the document declares for its status.
import { DecodeError } from "../../runtime/data/decode-error.js";
import { jsonView } from "../../runtime/data/json-view.js";
import { type Fields, getField } from "../../runtime/data/record.js";
import { holdsHttpDate, parseHttpDate } from "../../runtime/http/date.js";
import { isAlias } from "../../runtime/http/format-names.js";
import { matchMediaType } from "../../runtime/http/media-type.js";
import { allowsBody } from "../../runtime/http/status.js";
import type { Parameter } from "../load/reading/document.js";
import type { Api, Content, Response as Declared } from "../model/api.js";
import { essenceOf } from "../model/content.js";
import { faultsOfValue, valuesIn } from "./body.js";
import { MOST_BYTES, type Received } from "./send.js";

/** Each sentence has the server as its subject. */
export interface Checked {
  faults: string[];
  warnings: string[];
  /** The decoded body, where it is one value. */
  body?: unknown;
}

export interface Asked {
  method: string;
  accept?: string | undefined;
}

export async function checkReply(
  received: Received,
  headers: Fields,
  declared: Declared,
  asked: Asked,
  api: Api,
): Promise<Checked> {
  const { status } = received.response;
  const type = received.response.headers.get("content-type") ?? "";
  const content = contentFor(declared, type);
  // Frameworks refuse requests in this standard form (RFC 9457) before any code of the API's own runs.
  if (!content && status >= 400 && essenceOf(type) === "application/problem+json") {
    const warnings =
      declared.content.length > 0 ? [`sent a ${status} as ${essenceOf(type)}, which is not declared`] : [];
    return { faults: [], warnings };
  }
  const faults = declared.headers.flatMap((header) => faultsOfHeader(header, headers, status, api));
  const hasBody = asked.method !== "HEAD" && allowsBody(status);
  const body = hasBody ? await checkBody(received, declared, content, asked, api) : { faults: [], warnings: [] };
  return { ...body, faults: [...faults, ...body.faults] };
}

export function contentFor({ content }: Declared, type: string): Content | undefined {
  return (
    matchMediaType(content, type) ?? content.find(({ mediaType }) => isAlias(essenceOf(mediaType), essenceOf(type)))
  );
}

function faultsOfHeader({ name, required, schema }: Parameter, headers: Fields, status: number, api: Api): string[] {
  const value = getField(headers, name);
  if (value === undefined) return required ? [`sent a ${status} without the required header ${name}`] : [];
  const resolved = api.resolve(schema, "response");
  const isDate = holdsHttpDate(name) && resolved.string.formats.includes("date-time");
  const read = (isDate && parseHttpDate(String(value))?.toISOString()) || jsonView(value);
  return faultsOfValue(read, resolved, `header ${name}`).map((fault) => `sent a ${status} whose ${fault}`);
}

async function checkBody(
  received: Received,
  declared: Declared,
  content: Content | undefined,
  { accept }: Asked,
  api: Api,
): Promise<Checked> {
  const { response, bytes, isCut } = received;
  const sent = `sent a ${response.status}`;
  const type = essenceOf(response.headers.get("content-type") ?? "");
  const failed = (...faults: string[]): Checked => ({ faults: faults.map((one) => `${sent} ${one}`), warnings: [] });
  const warned = (warning: string): Checked => ({ faults: [], warnings: [`${sent} ${warning}`] });
  if (declared.content.length === 0)
    return response.ok && bytes.length > 0 ? warned("with a body, where none is declared") : failed();
  if (!content) {
    const types = declared.content.map(({ mediaType }) => mediaType).join(", ");
    return failed(`${type ? `as ${type}` : `with no ${bytes.length > 0 ? "Content-Type" : "body"}`}, not as ${types}`);
  }
  const wanted = accept && response.ok ? contentFor(declared, accept) : undefined;
  if (wanted && wanted !== content && !isAlias(essenceOf(wanted.mediaType), type))
    return failed(`as ${type} when asked for ${accept}`);
  if (content.kind === "binary") return failed();
  if (isCut && content.kind === "value") return warned(`of over ${MOST_BYTES / 2 ** 20} MiB, which is not checked`);

  try {
    const values = await valuesIn(received, content, api);
    const schema = api.resolve(content.schema, "response");
    const subject = content.kind === "stream" ? "item" : "body";
    const faults = values.flatMap((value) => faultsOfValue(jsonView(value), schema, subject));
    const body = content.kind === "value" ? values[0] : undefined;
    return { ...failed(...new Set(faults.map((fault) => `whose ${fault}`))), body };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return failed(`as ${type} whose ${["body", error.pointer, error.message].filter(Boolean).join(" ")}`);
  }
}
