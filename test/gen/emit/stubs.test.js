import { BANNER } from "../../../gen/emit/code.js";
import { emitStubs } from "../../../gen/emit/stubs.js";
import { errorsIn, modelOf, serverOf } from "./types/compiler.js";

const options = { serverImport: "../api/index", importExtension: "js" };

function apiOf(names) {
  const operation = (operationId) => ({ get: { operationId, responses: { 204: { description: "Done" } } } });
  return modelOf({ paths: Object.fromEntries(names.map((name, index) => [`/${index}`, operation(name)])) });
}

const filesOf = ({ stubs }) => Object.fromEntries([...stubs].map(([name, { file }]) => [name, file]));

test("a stub is typed, answers 501 and belongs to the user", async () => {
  const { stubs, index } = emitStubs(await apiOf(["getBook"]), options);
  expect(stubs.get("getBook")).toEqual({
    file: "getBook.ts",
    text: `import { HttpError } from "specwire";
import type { Handlers } from "../api/index.js";

/** GET /0 */
export const getBook: Handlers["getBook"] = async () => {
  throw new HttpError(501, "getBook is not implemented yet");
};
`,
  });
  expect(index.text.startsWith(BANNER)).toBe(true);
});

test("stubs and their index compile whatever the operations are called", async () => {
  const names = ["delete", "default", "__proto__", "constructor", "handlers", "Handlers", "HttpError", "handler"];
  const api = await apiOf([...names, "index", "getBook", "GetBook", "get_book", "pet-cats", "名前", "Promise"]);
  const { stubs, index } = emitStubs(api, options);
  const files = [...stubs.values(), index].map(({ file, text }) => [`handlers/${file}`, text]);
  expect(errorsIn({ ...(await serverOf(api)), ...Object.fromEntries(files) })).toEqual([]);
});

test("file names suit every file system, and stay put when operations are added", async () => {
  const names = ["getBook", "getbook", "con", "COM1", "index", "a".repeat(300), "plain"];
  const files = filesOf(emitStubs(await apiOf(names), options));
  expect(new Set(Object.values(files).map((file) => file.toLowerCase())).size).toBe(names.length);
  for (const name of names.slice(0, -1)) expect(files[name]).toMatch(/^\w{1,60}-[0-9a-f]{6}\.ts$/);
  expect(filesOf(emitStubs(await apiOf(["added", ...names]), options))).toMatchObject(files);
});

test.each([
  ["js", "./books/read.js"],
  ["ts", "./books/read.ts"],
  ["none", "./books/read"],
])("the index imports moved handlers from where they are, with the extension %s", async (importExtension, from) => {
  const moved = new Map(["a", "b"].map((name) => [name, "books/read.ts"]));
  const { index } = emitStubs(await apiOf(["a", "b"]), { ...options, importExtension, moved });
  expect(index.text).toContain(`import { a, b } from "${from}";`);
});
