import { randomUUID } from "node:crypto";
import { local } from "specwire";

/** The id that a proxy in front gave the request, or a new one. A handler that logs reads it with `get(requestId)`. */
export const requestId = local(({ header }) => header("x-request-id")?.match(/^[\w-]{1,64}$/)?.[0] ?? randomUUID());
