import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateFiles } from "../../../../gen/generate/index.js";
import { array, content, integer, object, string } from "../../../support/client.js";
import { compileErrors } from "../../../support/compile.js";
import { folderWith } from "../../../support/folder.js";

const info = { title: "Pets", version: "1" };
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const replying = (operationId, schema, more) => ({
  operationId,
  responses: { 200: { description: "A value", ...content(schema) } },
  ...more,
});

async function pathsOf(files, options) {
  const folder = folderWith(files);
  const { client, warnings } = await generateFiles(
    { document: join(folder, "openapi.json"), clientWith: ["paths"], ...options },
    { server: false, client: true },
  );
  return { folder, client, types: client.get("paths.d.ts"), codes: warnings.map(({ code }) => code) };
}

/** The types are compiled as a source file, since the compiler may skip a declaration file. */
function errorsOf({ folder, types }, code) {
  writeFileSync(join(folder, "paths.mts"), types);
  writeFileSync(
    join(folder, "use.mts"),
    `import createClient from "openapi-fetch";
    import type { paths } from "./paths.mjs";
    const client = createClient<paths>();
    ${code}`,
  );
  return compileErrors(join(folder, "use.mts"));
}

test("openapi-fetch is typed by a 3.2 document in several files", async () => {
  const pet = {
    oneOf: [ref("Cat"), ref("Dog")],
    discriminator: { propertyName: "kind", mapping: { cat: "Cat", dog: "Dog" } },
  };
  const made = await pathsOf({
    "owner.json": object({ name: string, age: { type: "integer", default: 1 }, notes: { type: "object" } }, ["name"]),
    "openapi.json": {
      openapi: "3.2.0",
      info,
      paths: {
        "/pets": {
          parameters: [{ name: "q", in: "query", schema: string }],
          get: replying("list", ref("Pet")),
          query: replying("find", ref("Pet")),
        },
        "/json": { get: replying("list", ref("Json"), { "x-codeSamples": [{ source: { $ref: "absent.js" } }] }) },
        "/owners": {
          parameters: [{ $ref: "#/paths/~1pets/parameters/0" }],
          post: replying("add", string, {
            requestBody: { content: { "application/json": { $ref: "#/components/mediaTypes/Owner" } } },
          }),
        },
      },
      components: {
        mediaTypes: { Owner: { schema: { $ref: "owner.json" } } },
        responses: { Unused: { description: "Only the author's own document has this" } },
        schemas: {
          Pet: pet,
          Cat: object({ kind: string, lives: integer }, ["kind", "lives"]),
          Dog: object({ kind: string }, ["kind"]),
          Json: { oneOf: [string, array(ref("Json"))] },
        },
      },
    },
  });
  expect(made.codes).toContain("not-in-paths");
  expect(made.types).toContain("Unused");
  expect(JSON.parse(made.client.get("package.json")).exports["./paths"]).toEqual({ types: "./paths.d.ts" });
  const code = `const { data } = await client.GET("/pets");
    export const lives: number | false = data?.kind === "cat" && data.lives;
    export const json: paths["/json"]["get"]["responses"][200]["content"]["application/json"] = ["a", ["b"]];
    await client.POST("/owners", { body: { name: "a", notes: { any: 1 } } });
    // @ts-expect-error
    await client.POST("/owners", { body: { name: 1 } });`;
  expect(errorsOf(made, code)).toEqual([]);
});

test("openapi-fetch is typed by a Swagger 2 document", async () => {
  const pet = { $ref: "#/definitions/Pet" };
  const parameters = [
    { name: "id", in: "path", required: true, type: "integer" },
    { name: "pet", in: "body", required: true, schema: pet },
  ];
  const made = await pathsOf({
    "openapi.json": {
      swagger: "2.0",
      info,
      paths: { "/pets/{id}": { put: { parameters, responses: { 200: { description: "A pet", schema: pet } } } } },
      definitions: { Pet: object({ examples: { ...string, "x-nullable": true } }, ["examples"]) },
    },
  });
  const code = `const { data } = await client.PUT("/pets/{id}", { params: { path: { id: 1 } }, body: { examples: null } });
    export const examples: string | null | undefined = data?.examples;
    // @ts-expect-error
    await client.PUT("/pets/{id}", { params: { path: { id: "1" } }, body: { examples: null } });`;
  expect(errorsOf(made, code)).toEqual([]);
});

test("a part of an API has only its own paths and schemas", async () => {
  const paths = {
    "/open": { get: replying("open", string, { tags: ["public"] }) },
    "/closed": { get: replying("closed", ref("Secret")) },
  };
  const document = { openapi: "3.1.0", info, paths, components: { schemas: { Secret: string } } };
  const { types } = await pathsOf({ "openapi.json": document }, { tag: ["public"] });
  expect(types).toContain('"/open"');
  expect(types).not.toMatch(/closed|Secret/);
});
