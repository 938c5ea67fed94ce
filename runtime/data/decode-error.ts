import { pointerTo } from "./record.js";

/** Input that cannot be read. Its message is safe to show to whoever sent that input. */
export class DecodeError extends Error {
  override name = "DecodeError";
  /** 413 past a size limit, 415 for an unknown charset or coding, else 400. */
  readonly status: 400 | 413 | 415;
  /** A JSON Pointer to the value at fault. */
  pointer: string;

  constructor(message: string, { status = 400, pointer = "" }: { status?: 400 | 413 | 415; pointer?: string } = {}) {
    super(message);
    this.status = status;
    this.pointer = pointer;
  }
}

/** Runs `read`, and places its failure under `key`. */
export function within<Value>(key: string | number, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof DecodeError) error.pointer = pointerTo(key) + error.pointer;
    throw error;
  }
}

export function tooDeep(limit: number): DecodeError {
  return new DecodeError(`is nested more than ${limit} levels deep`);
}
