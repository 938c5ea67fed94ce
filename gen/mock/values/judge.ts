import type { Validator } from "../../../runtime/data/validation/validate.js";
import { ValidatorModule } from "../../emit/validators/index.js";
import type { Schema } from "../../load/document.js";
import type { Api, Direction } from "../../model/api.js";
import { subschemas } from "../../model/schema/schema-index.js";
import { importFiles } from "../in-memory.js";

/** Whether a value that has JSON's types alone satisfies a schema. */
export type Judge = (schema: Schema, value: unknown) => boolean;

/** Compiles the validators that a server would, for these schemas and for every schema inside them. */
export async function createJudge(api: Api, direction: Direction, roots: Iterable<Schema>): Promise<Judge> {
  const validators = new ValidatorModule();
  const names = new Map<Schema, string | undefined>();
  const reached = new Set(roots);
  for (const schema of reached) {
    names.set(schema, validators.add(api.resolve(schema, direction), "value"));
    if (typeof schema === "boolean") continue;
    if (schema.$ref !== undefined) reached.add(api.schemas.target(schema.$ref));
    for (const child of subschemas(schema)) reached.add(child);
  }
  const files = new Map([["validators.ts", validators.print()]]);
  const compiled = await importFiles<Record<string, Validator>>(files, "validators.ts");
  return (schema, value) => compiled[names.get(schema) ?? ""]?.(value) ?? schema !== false;
}
