// Bodies that are more than plain JSON. A generated package loads this folder when it first meets one.
import { type BodyCodec, type ByStatus, forStatus } from "../operation.js";
import type { Content, Formats } from "./content.js";
import { decodeReply, openReply } from "./decode.js";
import { encodeRequest } from "./encode.js";

export interface Bodies {
  readonly request?: readonly Content[];
  readonly replies?: ByStatus<readonly Content[]>;
}

export function bodyCodec(formats: Formats, { request = [], replies }: Bodies): BodyCodec {
  const declared = ({ status }: Response): readonly Content[] => forStatus(replies, status) ?? [];
  return {
    encode: (value, contentType) => encodeRequest(value, contentType, request, formats),
    open: (response, exchange) => openReply(response, exchange, declared(response), formats),
    decode: (bytes, response) => decodeReply(bytes, response, declared(response), formats),
  };
}
