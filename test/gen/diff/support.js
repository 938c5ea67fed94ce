import { diffDocuments } from "../../../gen/diff/index.js";
import { api, json, load, noContent } from "../../support/documents.js";

export const diff = async (before, after, accepted) => diffDocuments(await load(before), await load(after), accepted);
export const summary = async (before, after) =>
  (await diff(before, after)).changes.map(({ level, rule }) => `${level} ${rule}`).join(", ");

const securitySchemes = { key: { type: "apiKey", in: "header", name: "K" }, oauth: { type: "oauth2" } };
export const withOperation = (operation, schemas) =>
  api(
    {
      paths: { "/a": { post: { operationId: "a", responses: noContent, ...operation } } },
      components: { schemas, securitySchemes },
    },
    "3.2.0",
  );
export const sending = (schema, schemas) => withOperation({ requestBody: json(schema) }, schemas);
export const receiving = (schema, schemas) => withOperation({ responses: { 200: json(schema) } }, schemas);

export const [string, integer, number] = ["string", "integer", "number"].map((type) => ({ type }));
export const object = (properties, ...required) => ({ type: "object", properties, required });
export const list = (items, rest) => ({ type: "array", items, ...rest });
