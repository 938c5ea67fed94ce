// Fields whose `encoding` names a format of its own, such as XML.

import { narrow } from "../../../data/narrow.js";
import { getField, isRecord, setField } from "../../../data/record.js";
import { anyShape, propertyShape } from "../../../data/shape.js";
import type { Format } from "../../../formats/format.js";
import type { EncodeContext, FieldEncoding } from "../../../http/content-context.js";
import { type FormatName, formatOfType } from "../../../http/format-names.js";
import { itemsOf, stylingOf } from "../../../http/styles/write-form.js";
import type { Formats } from "../content.js";
import { partType, Written } from "./write.js";

const PART_FORMATS: readonly FormatName[] = ["cbor", "msgpack", "yaml", "xml", "csv", "form"];

export function partFormat(encoding: FieldEncoding): FormatName | undefined {
  const name = formatOfType(partType(encoding));
  return name && PART_FORMATS.includes(name) && !stylingOf(encoding) ? name : undefined;
}

/** A copy of the body in which those fields are written. A string property or a file is taken to be in the format already. */
export async function withWrittenParts(value: unknown, context: EncodeContext, formats: Formats): Promise<unknown> {
  if (!isRecord(value)) return value;
  const owner = narrow(context.shape, value);
  const copy = { ...value };
  for (const [field, encoding] of Object.entries(context.encoding ?? {})) {
    const name = partFormat(encoding);
    const given = getField(value, field);
    if (!name || given === undefined) continue;
    const format = (await formats[name]?.()) as Format;
    const whole = narrow((owner.type === "object" && propertyShape(owner, field)) || anyShape, given);
    // A table is a whole list. In the other formats, a part is one item.
    const isTable = name === "csv" && itemsOf(given).every(isRecord);
    const shape = whole.type === "array" && !isTable ? whole.items : whole;
    const write = (item: unknown): unknown =>
      narrow(shape, item).type === "string" || item instanceof Blob
        ? item
        : new Written(format.encode(item, { ...context, shape, encoding: undefined }));
    setField(copy, field, (isTable ? [given] : itemsOf(given)).map(write));
  }
  return copy;
}
