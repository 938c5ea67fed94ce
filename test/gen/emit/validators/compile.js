import { transform } from "esbuild";
import { ValidatorModule } from "../../../../gen/emit/validators/index.js";
import { buildModel } from "../../../../gen/model/index.js";
import * as keywords from "../../../../runtime/data/validation/keywords.js";
import { violationsOf } from "../../../../runtime/data/validation/validate.js";

export const ref = ($ref) => ({ $ref });
export const object = (properties, required, more) => ({ type: "object", properties, required, ...more });
export const [string, integer, boolean] = [{ type: "string" }, { type: "integer" }, { type: "boolean" }];

export function modelOf(schemas = {}, options = {}) {
  const document = {
    operations: [],
    webhooks: [],
    securitySchemes: new Map(),
    schemas: new Map(Object.entries(schemas)),
  };
  return buildModel(document, options);
}

/** Prints and runs the validator of a normalised schema. `faults` gives its violations as lines of text. */
export async function compile(schema, { schemas, direction = "request", multipart, ...options } = {}) {
  const api = modelOf(schemas, options);
  if (multipart) api.schemas.markFiles(schema, {}, direction);
  const validators = new ValidatorModule();
  const name = validators.add(api.resolve(schema, direction), "body");
  const source = validators.print();
  const { code } = await transform(source, { loader: "ts", format: "cjs" });
  const module = {};
  new Function("module", "require", code)(module, () => keywords);
  const accepts = name ? (value) => module.exports[name](value) : () => true;
  const faults = (value) =>
    ((name && violationsOf(module.exports[name], value)) ?? []).map(({ pointer, message }) =>
      `${pointer} ${message}`.trim(),
    );
  return { accepts, faults, source };
}
