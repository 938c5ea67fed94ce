// openapi-typescript makes each schema a member of an interface, and the compiler refuses a member such as
// `Json: string | components["schemas"]["Json"][]`. It accepts the same list under a name of its own.
import type { OpenAPITSOptions } from "openapi-typescript";
import ts from "typescript";
import type { Api } from "../../../model/api.js";
import type { Resolved } from "../../../model/schema/resolved.js";
import { quote } from "../../code.js";
import { schemaReference } from "./documents.js";

/** `declarations` is complete once the library has run with `transform`. */
export function recursiveLists(api: Api): Pick<OpenAPITSOptions, "transform"> & { declarations: Set<string> } {
  const recursive = [...api.typeNames].filter(([name]) => listsItself(api.resolveNamed(name, "response")));
  const byReference = new Map(
    recursive.map(([name, type]) => [schemaReference(name), { name, list: `ListOf${type}` }]),
  );
  const declarations = new Set<string>();
  return {
    declarations,
    transform(schema) {
      const items = schema.type === "array" ? schema.items : undefined;
      const found = typeof items === "object" && "$ref" in items ? byReference.get(items.$ref) : undefined;
      if (!found) return undefined;
      declarations.add(`type ${found.list} = components["schemas"][${quote(found.name)}][];\n`);
      return ts.factory.createTypeReferenceNode(found.list);
    },
  };
}

/** Whether lists and unions alone lead from the schema back to it. */
function listsItself(schema: Resolved): boolean {
  const itemsOf = ({ variants }: Resolved): Resolved[] =>
    variants.flatMap(({ types, array }) => (types?.includes("array") ? array.items.canonical : []));
  const reached = new Set(itemsOf(schema));
  for (const item of reached) for (const next of itemsOf(item)) reached.add(next);
  return reached.has(schema.canonical);
}
