import { join } from "node:path";
import { build } from "esbuild";
import { generateClient } from "../../../support/client.js";
import { compileErrors } from "../../../support/compile.js";
import { writeFiles } from "../../../support/folder.js";

const schemas = {
  Colour: { type: ["string", "null"], enum: ["red", "sky-blue", "SEA_GREEN", "3d", null] },
  State: { type: "integer", enum: [0, 1, 2], "x-enum-varnames": ["Draft", "__proto__"] },
  Step: { enum: [-1, 1, 1.5, true] },
  Odd: { enum: ["<=", "", "a-b", "a_b", 1, "1", '"; */ \n'] },
  Long: { type: "integer", format: "int64", enum: [7] },
  Described: { oneOf: [{ const: "on", title: "Running" }, { const: "off" }] },
  createClient: { enum: ["taken"] },
};

let client;
beforeAll(async () => {
  client = await generateClient({ paths: {}, components: { schemas } }, { int64: "bigint" });
});

test.each([
  ["Colour", { Red: "red", SkyBlue: "sky-blue", SeaGreen: "SEA_GREEN", _3d: "3d" }],
  ["State", { Draft: 0, ["__proto__"]: 1, _2: 2 }],
  ["Step", { Minus1: -1, _1: 1, _1Point5: 1.5, True: true }],
  ["Odd", { "<=": "<=", "": "", "a-b": "a-b", a_b: "a_b", 1: 1, "1_": "1", '"; */ \n': '"; */ \n' }],
  ["Long", { _7: 7n }],
  ["Described", { On: "on", Off: "off" }],
])("%s has a key for each value", (name, members) => {
  expect(Object.entries(client[name])).toEqual(Object.entries(members));
});

test("an enum whose name the package uses is under `schemas`", () => {
  expect(client.createClient).toBeInstanceOf(Function);
  expect(client.schemas.createClient).toEqual({ Taken: "taken" });
});

test("a name is both a type and a value", () => {
  writeFiles(client.folder, {
    "use.ts": `import { Colour, State, schemas } from "./index.js";
    export const all: Colour[] = Object.values(Colour);
    export const draft: 0 = State.Draft;
    export const taken: schemas.createClient = schemas.createClient.Taken;
    // @ts-expect-error
    Colour.Red = "red";`,
  });
  expect(compileErrors(join(client.folder, "use.ts"))).toEqual([]);
});

test("a bundle has only the enums that it uses", async () => {
  const stdin = { contents: 'export { State } from "./index.js";', resolveDir: client.folder };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  expect(outputFiles[0].text).toContain("Draft");
  expect(outputFiles[0].text).not.toContain("sky-blue");
});
