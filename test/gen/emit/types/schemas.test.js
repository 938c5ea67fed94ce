import { typesOfApi } from "../../../../gen/emit/types/index.js";
import {
  array,
  errorsIn,
  expectCompilation,
  integer,
  json,
  modelOf,
  object,
  ref,
  serverOf,
  string,
} from "./compiler.js";

/** The declarations of a module, without comments and each on one line. */
function declarationsIn(module) {
  const bare = module.replace(/\/\*\*.*?\*\//gs, "").replace(/\s+/g, " ");
  const declarations = bare.split("export type ").slice(1);
  return Object.fromEntries(
    declarations.map((text) => /^(\S+) = (?:\| )?(.*); ?$/.exec(text.replaceAll("; }", " }")).slice(1)),
  );
}

const nullable = (type) => ({ type: [type, "null"] });
const bytes = { type: "string", format: "byte" };
const readOnly = { type: "integer", readOnly: true };
const writeOnly = { type: "string", writeOnly: true };
const byKind = (mapping, more) => ({ propertyName: "kind", mapping, ...more });

const BASES = {
  Pet: object({ name: string, age: integer }, ["name"]),
  Cat: object({ kind: string, lives: integer }),
  Dog: object({ kind: { const: "dog" } }, ["kind"]),
  Status: { type: "string", enum: ["on", "off"] },
  Page: object({ items: array({ type: "object" }) }, ["items"]),
  Entity: object({ id: readOnly, secret: writeOnly }, ["id", "secret"]),
};

// Each row: a schema, its type in a response, and its type in a request where that differs.
const ROWS = {
  Anything: [{}, "unknown"],
  Nothing: [false, "never"],
  BareObject: [{ type: "object" }, "{ [key: string]: unknown }"],
  ClosedObject: [{ type: "object", additionalProperties: false }, "{ [key: string]: never }"],
  OpenObject: [object({ a: string }, [], { additionalProperties: true }), "{ a?: string; [key: string]: unknown }"],
  Patterned: [{ patternProperties: { "^a": integer } }, "{ [key: string]: number }"],
  Indexed: [
    object({ totals: object({ n: integer }) }, [], { additionalProperties: array(string) }),
    "{ totals?: { n?: number } } & { [key: string]: string[] | { n?: number } }",
  ],
  Defaulted: [object({ n: { type: "integer", default: 1 } }), "{ n?: number }"],
  Undeclared: [object({ a: string }, ["b"]), "{ a?: string; b: unknown }"],
  Bytes: [{ type: ["string", "null"], format: "byte" }, "Uint8Array | null"],
  Long: [{ type: "integer", format: "int64" }, "number"],
  Day: [{ type: "string", format: "date" }, "string"],
  Mixed: [{ enum: ["a", -1.5, true, null] }, '"a" | -1.5 | true | null'],
  Null: [{ const: null }, "null"],
  NarrowedEnum: [{ ...ref("Status"), enum: ["on"] }, '"on"'],
  Described: [{ allOf: [ref("Status")], description: "The same" }, "Status"],
  Labelled: [{ type: "integer", oneOf: [{ const: 1 }, { const: 2 }] }, "1 | 2"],
  Matrix: [array(array(nullable("number"))), "(number | null)[][]"],
  Pairs: [array({ prefixItems: [string, integer], minItems: 2, items: false }), "[string, number][]"],
  Tuple: [
    { type: "array", prefixItems: [string, integer], minItems: 1, items: string },
    "[string, number?, ...string[]]",
  ],
  Containing: [{ type: "array", contains: string, unevaluatedItems: false }, "unknown[]"],
  Lists: [{ type: "array", oneOf: [{ items: string }, { items: integer }] }, "string[] | number[]"],
  Json: [
    { oneOf: [string, array(ref("Json")), { type: "object", additionalProperties: ref("Json") }] },
    "string | Json[] | { [key: string]: Json }",
  ],
  JustPet: [{ allOf: [ref("Pet"), { type: "object" }] }, "Pet"],
  MaybePet: [{ anyOf: [ref("Pet"), { type: "null" }] }, "Pet | null"],
  SurePet: [{ ...ref("MaybePet"), type: "object" }, "MaybePet & object"],
  SureToy: [{ allOf: [ref("MaybePet"), object({ toy: string })] }, "MaybePet & { toy?: string }"],
  Kinded: [{ required: ["kind"], anyOf: [ref("Cat"), ref("Dog")] }, "Cat & { kind: string } | Dog"],
  Named: [{ required: ["name"], anyOf: [ref("Pet"), ref("Aged")] }, "Pet | Aged"],
  Extended: [{ allOf: [ref("Pet"), object({ toy: string })] }, "Pet & { toy?: string }"],
  Aged: [{ allOf: [ref("Pet")], required: ["age"] }, "Pet & { age: number }"],
  PetPage: [{ allOf: [ref("Page"), object({ items: array(ref("Pet")) })] }, "{ items: Pet[] }"],
  Either: [
    object({ a: string, b: integer }, [], { anyOf: [{ required: ["a"] }, { required: ["b"] }] }),
    "{ a?: string; b?: number } & ({ a: string } | { b: number })",
  ],
  Conditional: [
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema.
    object({ a: string }, [], { if: { required: ["a"] }, then: object({ b: integer }, ["b"]) }),
    "{ a?: string; b?: number }",
  ],
  Tame: [{ anyOf: [ref("Cat"), ref("Pet")] }, "Cat | Pet"],
  Lively: [{ allOf: [ref("Tame")], required: ["lives"] }, "Tame & { lives: {} | null }"],
  Labels: [
    object({ a: string }, [], { additionalProperties: string, anyOf: [{ required: ["a"] }, { minProperties: 2 }] }),
    "{ a?: string } & { [key: string]: string }",
  ],
  Encoded: [
    object({ data: string }, ["data"], { dependentSchemas: { packed: { properties: { data: bytes } } } }),
    "{ data: string | Uint8Array; packed?: unknown }",
  ],
  ByBranch: [
    object({ id: integer, data: string }, [], { oneOf: [{ properties: { data: bytes } }, { required: ["id"] }] }),
    "{ id?: number } & ({ data?: Uint8Array } | { id: number; data?: string })",
  ],
  TwoChoices: [
    { allOf: [{ oneOf: [ref("Pet"), ref("Page")] }, { oneOf: [ref("Dog"), ref("Conditional")] }] },
    "(Pet | Page) & (Dog | Conditional)",
  ],
  Versioned: [
    {
      oneOf: [ref("Numbered"), ref("Pet")],
      discriminator: { propertyName: "version", mapping: { 1: "Numbered" }, defaultMapping: "Pet" },
    },
    "Numbered & { version: 1 } | Pet & { version?: unknown }",
  ],
  Numbered: [object({ version: integer }, ["version"]), "{ version: number }"],
  Animal: [
    { oneOf: [ref("Cat"), ref("Dog")], discriminator: byKind({ cat: "Cat", kitten: "Cat", dog: "Dog" }) },
    'Cat & { kind: "cat" | "kitten" } | Dog',
    'Cat & { kind?: "cat" | "kitten" } | Dog',
  ],
  Fallback: [
    { oneOf: [ref("Cat"), ref("Dog")], discriminator: byKind({ dog: "Dog" }, { defaultMapping: "Cat" }) },
    "Cat | Dog",
  ],
  Account: [object({ id: readOnly, secret: writeOnly }, ["id", "secret"]), "{ id: number }", "{ secret: string }"],
  Accounts: [array({ oneOf: [ref("Account"), string] }), "(Account | string)[]", "(AccountInput | string)[]"],
  Demanding: [{ allOf: [ref("Entity"), { required: ["id"] }] }, "Entity", "EntityInput"],
  Frozen: [{ allOf: [ref("Pet"), { properties: { name: { readOnly: true } } }] }, "Pet", "{ age?: number }"],
};

describe("the type of a schema", () => {
  let module;
  beforeAll(async () => {
    const schemas = Object.fromEntries(Object.entries(ROWS).map(([name, [schema]]) => [name, schema]));
    module = typesOfApi(await modelOf({ components: { schemas: { ...BASES, ...schemas } } })).schemasModule("server");
  });

  test.each(Object.entries(ROWS))("%s", (name, [, response, request]) => {
    const declarations = declarationsIn(module);
    expect([declarations[name], declarations[`${name}Input`]]).toEqual([response, request]);
  });

  test("compiles as a module and as a declaration file", () => {
    expect(errorsIn({ "a.ts": module, "b.d.ts": module })).toEqual([]);
  });
});

const echo = (schema, mediaType = "application/json") => ({
  "/": { post: { requestBody: { content: { [mediaType]: { schema } } }, responses: { 200: json(schema) } } },
});

async function declared(parts, user = "server", options = {}) {
  return declarationsIn(typesOfApi(await modelOf(parts, options)).schemasModule(user));
}

test("int64 is a bigint on request", async () => {
  const long = { type: "integer", format: "int64" };
  const schemas = { Long: long, Two: { ...long, enum: [-1, 2] } };
  expect(await declared({ components: { schemas } }, "server", { int64: "bigint" })).toEqual({
    Long: "bigint",
    Two: "-1n | 2n",
  });
});

test("a part of a multipart request is a File, and a caller may give a Blob", async () => {
  const schemas = { Upload: object({ files: array({ type: "string", format: "binary" }) }) };
  expect(
    await declared({ paths: echo(ref("Upload"), "multipart/form-data"), components: { schemas } }, "client"),
  ).toEqual({
    Upload: "{ files?: string[] }",
    UploadInput: "{ files?: File[] }",
    UploadInit: "{ files?: readonly (File | Blob | { uri: string; name: string; type: string })[] }",
  });
});

test("a schema keeps a name that a view of another would take", async () => {
  const schemas = { Entity: BASES.Entity, EntityInput: string };
  expect(await declared({ components: { schemas } })).toEqual({
    Entity: "{ id: number }",
    EntityInput2: "{ secret: string }",
    EntityInput: "string",
  });
});

test("webhooks and callbacks have payload types", async () => {
  const sends = (operationId, schema) => ({ post: { operationId, requestBody: json(schema), responses: {} } });
  const callbacks = { done: { "{$request.body#/url}": sends("jobDone", integer) } };
  const types = await declared({
    paths: { "/": { post: { callbacks, responses: { 202: { description: "Started" } } } } },
    webhooks: { created: sends("entityCreated", ref("Entity")) },
    components: { schemas: { Entity: BASES.Entity } },
  });
  expect(types).toMatchObject({ EntityCreatedPayload: "Entity", JobDonePayload: "number" });
});

test("descriptions, deprecations and defaults reach the editor", async () => {
  const old = { type: "integer", description: "In years", deprecated: true, default: 3 };
  const api = await modelOf({ components: { schemas: { Pet: object({ old }, [], { description: "A pet" }) } } });
  expect(typesOfApi(api).schemasModule("client")).toContain(`/** A pet */
export type Pet = {
  /**
   * In years
   *
   * @deprecated
   * @default 3
   */
  old?: number;
};`);
});

test("schemas that extend each other at every level stay small", async () => {
  const level = (below) => object({ a: below, b: below, c: below });
  const schemas = { L0: level({ allOf: [ref("L0")], required: ["a"] }) };
  for (let depth = 1; depth <= 30; depth++)
    schemas[`L${depth}`] = level({ allOf: [ref(`L${depth - 1}`)], required: ["a"] });
  const module = typesOfApi(await modelOf({ components: { schemas } })).schemasModule("server");
  expect(module.length).toBeLessThan(31 * 2000);
  expect(errorsIn({ "a.ts": module })).toEqual([]);
});

test("merging recursive schemas comes to an end", async () => {
  const schemas = {
    A: object({ next: ref("A"), list: array(ref("A")), a: string }),
    B: object({ next: ref("B"), list: array(ref("B")), b: string }),
    Both: { allOf: [ref("A"), ref("B")] },
    Nested: { additionalProperties: { allOf: [ref("Nested"), { properties: { x: {} } }] } },
  };
  expectCompilation(
    await serverOf(await modelOf({ components: { schemas } })),
    `declare const both: api.Both;
    typeOf(both.next?.next?.next?.next?.a).is<string | undefined>(true);
    typeOf(both.next?.list?.[0]?.b).is<string | undefined>(true);`,
  );
});

test("bounds reach the editor, also those of a nullable value", async () => {
  const code = { anyOf: [{ type: "string", maxLength: 8, pattern: "^a*/" }, { type: "null" }] };
  const schemas = { Code: code, Age: { type: "integer", minimum: 0 } };
  const module = typesOfApi(await modelOf({ components: { schemas } })).schemasModule("client");
  expect(module).toContain('/**\n * @maxLength 8\n * @pattern "^a*\\/"\n */\nexport type Code');
  expect(module).toContain("/** @minimum 0 */\nexport type Age");
});

test("a value from a long cycle of schemas can be returned as it is", async () => {
  const link = (next) => object({ at: { type: "string", format: "date" }, next: array(ref(`S${next % 150}`)) });
  const schemas = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`S${index}`, link(index + 1)]));
  expectCompilation(
    await serverOf(await modelOf({ paths: echo(ref("S0")), components: { schemas } })),
    `declare const stored: api.S0;
    const whole: Handlers = { post: () => ok(stored) };
    const changed: Handlers = { post: () => ok({ ...stored, at: new Date() }) };`,
  );
});

test("any name works, and text stays text", async () => {
  const text = `*/ export const a = 1; /* \`\${a}\` " \\ \u2028 \n @ts-expect-error`;
  const keys = ["__proto__", "constructor", "toString", "#/%", "1", "-1", "new", "readonly", "名前", "", text];
  const names = ["File", "Blob", "Date", "Response", "Record", "Array", "Object", "Uint8Array", "Handlers", "Api"];
  const odd = object(Object.fromEntries(keys.map((key) => [key, { enum: [key], description: text, default: key }])));
  const values = {
    bytes: { type: "string", format: "byte" },
    day: { type: "string", format: "date" },
    odd: ref("Odd"),
  };
  const schemas = {
    ...Object.fromEntries([...names, "schemas", "specwire", "string", "1st", "a-b"].map((name) => [name, integer])),
    Odd: odd,
    Values: object(values),
  };
  expectCompilation(
    await serverOf(await modelOf({ paths: echo(ref("Values")), components: { schemas } })),
    `same<api.File | api.Record | api.Api | api.schemas.Handlers | api.String | api._1st | api.AB, number>(true);
    same<api.Values["bytes"], Uint8Array | undefined>(true);
    same<Required<api.Odd>["__proto__" | "#/%" | "名前"], "__proto__" | "#/%" | "名前">(true);
    same<Required<api.Odd>[${JSON.stringify(text).replace("\u2028", "\\u2028")}], ${JSON.stringify(text).replace("\u2028", "\\u2028")}>(true);
    createApi({ handlers: { post: () => ok({ day: new Date(), odd: { new: "new" } }) } });`,
  );
});

test("a shared response has a type of its name, which gives way to other names", async () => {
  const responses = {
    UserResponse: json(object({ tags: array(string) }, ["tags"])),
    Pet: json(array(ref("Pet"))),
    Status: json(ref("Status")),
    GetReply: json(integer),
    Date: json({ type: "string", format: "date" }),
    Empty: { description: "Nothing" },
  };
  const uses = Object.keys(responses).map((name, at) => [206 + at, { $ref: `#/components/responses/${name}` }]);
  const api = await modelOf({
    paths: { "/": { get: { responses: Object.fromEntries(uses) } } },
    components: { responses, schemas: { Pet: BASES.Pet, Status: BASES.Status } },
  });
  expect(Object.keys(declarationsIn(typesOfApi(api).schemasModule("client")))).toEqual([
    ...["Pet", "Status"],
    ...["UserResponse", "PetResponse", "GetReplyResponse", "Date"],
  ]);
  expectCompilation(
    await serverOf(api),
    `same<api.UserResponse, { tags: string[] }>(true);
    same<api.UserResponseReply, { tags: readonly string[] }>(true);
    same<api.DateReply, string | Date>(true);
    same<Extract<api.GetReply, { status: 207 }>["body"], api.PetResponseReply>(true);`,
  );
});
