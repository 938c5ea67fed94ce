import { narrow } from "../../data/narrow.js";
import { isRecord } from "../../data/record.js";
import { itemShape, type Shape } from "../../data/shape.js";

/** How closely a webhook's schemas describe a message. Schemas admit undeclared properties, so several may be valid. */
export class Fit {
  /** The values that equal a `const`. */
  constants = 0;
  /** The properties that are declared by name. */
  properties = 0;

  add(value: unknown, declared: Shape): void {
    const shape = narrow(declared, value);
    if (shape.type === "array") {
      if (Array.isArray(value)) for (const [index, item] of value.entries()) this.add(item, itemShape(shape, index));
    } else if (shape.type === "object") {
      for (const [name, field] of isRecord(value) ? Object.entries(value) : []) {
        const property = Object.hasOwn(shape.properties, name) && shape.properties[name];
        if (!property) continue;
        this.properties++;
        this.add(field, property);
      }
    } else if (shape.values?.length === 1 && shape.values[0] === value) this.constants++;
  }
}
