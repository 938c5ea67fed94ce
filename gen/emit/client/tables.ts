// The shapes and validators that the modules of a package share, as shapes.js and checks.js.
import type { Shape } from "../../../runtime/data/shape.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { BANNER, Code, type Files, withoutStrings } from "../code.js";
import { ShapeTable } from "../shapes/table.js";
import { ValidatorModule } from "../validators/index.js";
import { RUNTIME } from "./imports.js";

export class Tables {
  readonly #validators = new ValidatorModule();
  readonly #shapes = new ShapeTable({ validatorOf: (schema, hint) => this.validator(schema, hint)?.text });
  #hasValidators = false;

  shape(shape: Shape, hint: string): Code {
    return new Code(`shapes.${this.#shapes.add(shape, hint)}`);
  }

  /** `undefined` where the schema accepts anything. */
  validator(schema: Resolved, hint: string): Code | undefined {
    const name = this.#validators.add(schema, hint);
    this.#hasValidators ||= name !== undefined;
    return name === undefined ? undefined : new Code(`checks.${name}`);
  }

  /** Those of the two files that hold anything. */
  files(): Files {
    const files: Files = new Map();
    const shapes = this.#shapes.print();
    if (shapes) files.set("shapes.js", `${[BANNER, ...importsOfTables(shapes)].join("\n")}\n\n${shapes}\n`);
    const helpersFrom = `${RUNTIME}data/validation/keywords`;
    if (this.#hasValidators) files.set("checks.js", this.#validators.print({ language: "javascript", helpersFrom }));
    return files;
  }
}

/** The imports that this code needs for the expressions that `Tables` gave. */
export function importsOfTables(code: string): string[] {
  const unquoted = withoutStrings(code);
  return ["checks", "shapes"]
    .filter((module) => new RegExp(`[\\s([]${module}\\.`).test(unquoted))
    .map((module) => `import * as ${module} from "./${module}.js";`);
}
