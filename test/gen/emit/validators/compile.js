import { transform } from "esbuild";
import { ValidatorModule } from "../../../../gen/emit/validators/index.js";
import { buildModel } from "../../../../gen/model/index.js";
import * as keywords from "../../../../runtime/data/validation/keywords.js";
import { violationsOf } from "../../../../runtime/data/validation/validate.js";

export const ref = ($ref) => ({ $ref });
export const object = (properties, required, more) => ({ type: "object", properties, required, ...more });
export const [string, integer, boolean] = [{ type: "string" }, { type: "integer" }, { type: "boolean" }];

export function modelOf(schemas = {}, int64 = "number") {
  const document = {
    operations: [],
    webhooks: [],
    securitySchemes: new Map(),
    schemas: new Map(Object.entries(schemas)),
  };
  return buildModel(document, { int64 });
}

/** Prints and runs the validator of a normalised schema. `faults` gives its violations as lines of text. */
export async function compile(schema, { schemas, direction = "request", int64, multipart } = {}) {
  const api = modelOf(schemas, int64);
  if (multipart) api.schemas.markFiles(schema, direction);
  const warnings = [];
  const validators = new ValidatorModule(api, direction, (_, { code }) => warnings.push(code));
  const name = validators.add(schema, "body");
  const source = await validators.print();
  const { code } = await transform(source, { loader: "ts", format: "cjs" });
  const module = {};
  new Function("module", "require", code)(module, () => keywords);
  const accepts = name ? (value) => module.exports[name](value) : () => true;
  const faults = (value) =>
    ((name && violationsOf(module.exports[name], value)) ?? []).map(({ pointer, message }) =>
      `${pointer} ${message}`.trim(),
    );
  return { accepts, faults, source, warnings };
}
