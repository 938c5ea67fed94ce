// What a format or a parameter style is told about the content that it reads or writes.
import type { Budget } from "../data/budget.js";
import type { Limits } from "../data/limits.js";
import type { Shape } from "../data/shape.js";

export type Style =
  | "simple"
  | "label"
  | "matrix"
  | "form"
  | "spaceDelimited"
  | "pipeDelimited"
  | "tabDelimited"
  | "deepObject"
  | "cookie";

/** How the fields of a form or the parts of a multipart body are written: by name, or by position. */
export interface Encodings {
  readonly encoding?: Readonly<Record<string, FieldEncoding>>;
  readonly prefixEncoding?: readonly FieldEncoding[];
  readonly itemEncoding?: FieldEncoding;
}

/** How one field or part is written. It has encodings of its own where it is itself a form or multipart. */
export interface FieldEncoding extends Encodings {
  /** The part's headers whose values the document fixes, under lower-case names. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly contentType?: string;
  readonly style?: Style;
  readonly explode?: boolean;
  readonly allowReserved?: boolean;
}

export interface EncodeContext extends Encodings {
  /** The shape of the body, or of one item of a sequence. */
  readonly shape: Shape;
  /** `false` writes CSV cells that look like formulas as they are. */
  readonly escapeFormulas?: boolean;
  /** The parameters of the Content-Type, such as `charset` and `boundary`, under lower-case names. */
  readonly parameters?: Readonly<Record<string, string>>;
}

export interface DecodeContext extends EncodeContext {
  readonly parameters: Readonly<Record<string, string>>;
  readonly limits: Limits;
  /** The shape holds a `bigint`, so large integers must be read exactly. */
  readonly bigint?: boolean;
  /** For a body that is read as it arrives. Its format grows the budget, and runs each synchronous step under it. */
  readonly budget?: Budget;
}

/** Only the encodings of something that has more. */
export function encodingsOf({ encoding, prefixEncoding, itemEncoding }: Encodings): Encodings {
  return { encoding, prefixEncoding, itemEncoding };
}
