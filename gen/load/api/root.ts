// https://spec.openapis.org/oas/v3.2.0#openapi-object
import { DiagnosticError } from "../../support/diagnostic.js";
import type { Document } from "../reading/document.js";
import { type Problems, quote } from "../reading/problems.js";
import { defined, MapView, type Reader, type Version } from "../reading/reader.js";
import { Schemas } from "../schemas/schemas.js";
import type { Node } from "../source/node.js";
import { Operations } from "./operations.js";
import { Security } from "./security.js";
import { readServers, swaggerServers } from "./servers.js";

const FIELDS =
  `openapi swagger $self $schema info jsonSchemaDialect servers paths webhooks components security tags externalDocs
  host basePath schemes consumes produces definitions parameters responses securityDefinitions`.split(/\s+/);

export function readVersion(root: Node, problems: Problems): Version {
  const at = root.get("openapi") ?? root.get("swagger");
  const [, major, minor = "0"] = /^v?([23])(?:\.(\d+))?(?:$|[.-])/.exec(at?.spelling.trim() ?? "") ?? [];
  if (!at) {
    const cause =
      root.value === undefined
        ? "The file is empty"
        : 'This is not an OpenAPI document: it has no "openapi" or "swagger" field';
    problems.fail(
      root,
      "not-openapi",
      cause,
      'Name the main file of the API, which starts with a line such as "openapi: 3.1.0".',
    );
  } else if (!major) {
    problems.fail(
      at,
      "unsupported-version",
      `The version ${quote(at.value)} is not supported`,
      "Use Swagger 2.0 or OpenAPI 3.0, 3.1 or 3.2.",
    );
  }
  if (!at || !major) throw new DiagnosticError(problems.all);
  if (major === "2") return "2.0";
  if (Number(minor) > 2)
    problems.warn(
      at,
      "unsupported-version",
      `OpenAPI ${at.spelling} is read as 3.2`,
      "Check that the document uses nothing newer.",
    );
  return minor === "0" ? "3.0" : minor === "1" ? "3.1" : "3.2";
}

export function readRoot(reader: Reader): { document: Document; schemas: Schemas } {
  const root = new MapView(reader, reader.root, [reader.root]);
  root.checkSpelling(FIELDS);
  root.text(root.get("openapi") ? "openapi" : "swagger");
  const components = reader.map(root.get("components"));
  const schemas = new Schemas(reader, reader.entries(components?.get("schemas") ?? root.get("definitions")));
  const security = new Security(components?.get("securitySchemes") ?? root.get("securityDefinitions"), reader);
  const document: Document = {
    info: readInfo(root, reader),
    servers: root.get("servers") ? readServers(root.get("servers"), reader) : swaggerServers(root, reader),
    ...new Operations(root, security, { reader, schemas }).read(),
    schemas: schemas.finish(),
    securitySchemes: security.schemes,
  };
  return { document, schemas };
}

function readInfo(root: MapView, reader: Reader): Document["info"] {
  const info = reader.map(root.get("info"));
  const orElse = (key: string, fallback: string): string => {
    const text = info?.text(key);
    if (!text)
      reader.problems.warn(
        info?.node ?? root.node,
        "missing-info",
        `The API has no ${key}, so "${fallback}" is used`,
        `Set "${key}" under "info".`,
      );
    return text || fallback;
  };
  const license = reader.map(info?.get("license"));
  return defined({
    title: orElse("title", "API"),
    version: orElse("version", "0.0.0"),
    description: info?.text("description"),
    license: license?.text("identifier") ?? license?.text("name"),
  });
}
