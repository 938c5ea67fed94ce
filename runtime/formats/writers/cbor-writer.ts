import { type ArrayShape, itemShape, type Shape } from "../../data/shape.js";
import { ARRAY, MAP } from "../cbor/head.js";
import { FALSE, NULL, putHead, putHeadBefore, putNumber, putString, putValue, TRUE } from "../cbor/write.js";
import { ByteWriter } from "./byte-writer.js";
import type { Key } from "./key.js";
import type { Write } from "./writer.js";

export class CborWriter extends ByteWriter {
  /** Fields written so far in the innermost open object. */
  private count = 0;
  private readonly outerCounts: number[] = [];

  openObject(): number {
    this.outerCounts.push(this.count);
    this.count = 0;
    return this.length++;
  }

  field(key: Key, value: unknown, shape?: Shape): void {
    if (value === undefined) return;
    const at = this.packed(this.length, key.cbor);
    if (typeof value === "string") this.length = putString(this, at, value);
    else if (!this.valueAt(at, value, shape)) return;
    this.count++;
  }

  nested(key: Key, value: unknown, write: Write): void {
    if (value !== undefined && this.compiledAt(this.packed(this.length, key.cbor), value, write)) this.count++;
  }

  protected namedField(name: string, value: unknown, shape: Shape | undefined, write: Write | undefined): void {
    if (value === undefined) return;
    const at = putString(this, this.length, name);
    if (write ? this.compiledAt(at, value, write) : this.valueAt(at, value, shape)) this.count++;
  }

  closeObject(start: number): true {
    if (this.count < 24) this.putByte(start, (MAP << 5) | this.count);
    else this.length = putHeadBefore(this, start, start + 1, this.length, MAP, this.count);
    this.count = this.outerCounts.pop() ?? 0;
    return true;
  }

  protected items(items: readonly unknown[], write: Write | undefined, shape: ArrayShape | undefined): void {
    const { length } = items;
    this.length = putHead(this, this.length, ARRAY, length);
    for (let index = 0; index < length; index++) {
      const item = items[index];
      if (typeof item === "string") this.length = putString(this, this.length, item);
      else if (!(write ? write(this, item) : this.valueAt(this.length, item, shape && itemShape(shape, index))))
        this.length = this.putByte(this.length, NULL);
    }
  }

  protected valueAt(at: number, value: unknown, shape?: Shape): boolean {
    if (typeof value === "string") this.length = putString(this, at, value);
    else if (typeof value === "number") this.length = putNumber(this, at, value);
    else if (typeof value === "boolean") this.length = this.putByte(at, value ? TRUE : FALSE);
    else if (value === null) this.length = this.putByte(at, NULL);
    else return this.structureAt(at, value, shape);
    return true;
  }

  protected encoded(at: number, value: unknown): number {
    return putValue(this, at, value);
  }
}
