// What generation leaves of a webhook for its receiver. It refers to the functions that it needs, as an operation does.
import type { Content, Operation } from "../../client/operation.js";
import type { Limits } from "../../data/limits.js";
import type { Shape } from "../../data/shape.js";
import type { Validator } from "../../data/validation/validate.js";
import type { DecodeContext } from "../../http/content-context.js";
import type { ByStatus } from "../../http/responses.js";
import type { Field } from "../../http/styles/layout.js";

export interface ExpectedWebhook {
  readonly name: string;
  /** Absent where any method will do. */
  readonly method?: string;
  readonly parameters?: readonly ExpectedParameter[];
  readonly payloads?: readonly ExpectedPayload[];
  readonly bodyRequired?: true;
  /** The status of the reply where the handler returns nothing. */
  readonly success: number;
  /** A reply's headers and body are written as those of a call are. */
  readonly replies?: ByStatus<Pick<Operation, "parameters" | "takes" | "chooseType" | "matcher">>;
}

export interface Expected {
  readonly shape: Shape;
  readonly check?: Validator;
}

export interface ExpectedParameter extends Field, Expected {
  readonly in: "headers" | "query";
  /** Gives `undefined` where the parameter is absent. */
  read(request: Request, parameter: ExpectedParameter, limits: Limits): unknown;
  /** Its text is JSON. */
  readonly json?: true;
  readonly required?: true;
  readonly default?: unknown;
}

/** A binary one has only its media type. */
export interface ExpectedPayload extends Omit<Content, "shape">, Expected {
  /** Absent where only a codec of the program's own could decode it. */
  read?(bytes: Uint8Array, context: ExpectedPayload & DecodeContext): unknown;
  /** It is read as a list, which the handler gets item by item. */
  readonly stream?: true;
  readonly binary?: true;
  readonly bigint?: boolean;
}
