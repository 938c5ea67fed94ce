import type { Schema, SchemaObject } from "../../load/document.js";
import { othersOf, propertiesOf } from "./parts.js";

/** The properties that an object's schemas declare, with those of the schemas around it if it is a branch of a union. */
export class Declared {
  readonly around: Declared | undefined;
  /** Whether any property is declared; whether any of them stays behind; whether undeclared ones have a schema. */
  readonly any: boolean;
  readonly anyHidden: boolean;
  readonly others: boolean;
  readonly #properties: Map<string, Schema[]>;
  readonly #hidden = new Set<string>();

  constructor(nodes: SchemaObject[], staysBehind: (schemas: Schema[]) => boolean, around?: Declared) {
    this.around = around;
    this.#properties = propertiesOf(nodes);
    for (const [name, schemas] of this.#properties) if (staysBehind(schemas)) this.#hidden.add(name);
    this.any = this.#properties.size > 0 || !!around?.any;
    this.anyHidden = this.#hidden.size > 0 || !!around?.anyHidden;
    this.others = nodes.some((node) => othersOf(node).length > 0) || !!around?.others;
  }

  names(): string[] {
    return [...(this.around?.names() ?? []), ...this.#properties.keys()];
  }

  schemasOf(name: string): Schema[] {
    return [...(this.around?.schemasOf(name) ?? []), ...(this.#properties.get(name) ?? [])];
  }

  isHidden(name: string): boolean {
    return this.#hidden.has(name) || !!this.around?.isHidden(name);
  }
}
