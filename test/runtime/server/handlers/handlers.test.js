import { local, testRequest } from "specwire";
import {
  expectCompilation,
  integer,
  json,
  modelOf,
  object,
  serverOf,
  string,
} from "../../../gen/emit/types/compiler.js";

test("a test request has what it was given, and the rest of a real one", () => {
  const shelf = local(({ path }) => [path.id]);
  const given = { path: { id: 1 }, headers: { "x-count": 2 }, url: "/books/1" };
  const { path, query, url, context, header, accepts, signal, get } = testRequest(given, { "Accept-Language": "fr" });
  expect({ path, query, url, context }).toEqual({ path: { id: 1 }, query: {}, url: "/books/1", context: [] });
  expect([header("X-Count"), accepts.languages.best(["en", "fr"]), signal.aborted]).toEqual(["2", "fr", false]);
  expect(get(shelf)).toEqual([1]);
  expect(get(shelf)).toBe(get(shelf));
});

test("the types of the helpers and hooks follow the document", async () => {
  const failure = json(object({ reason: string }, ["reason"]));
  const put = {
    operationId: "save",
    security: [{ token: [] }],
    parameters: [{ name: "id", in: "path", required: true, schema: integer }],
    requestBody: { ...json(string), required: true },
    responses: { 200: json(integer), 409: failure, default: failure },
  };
  const components = { securitySchemes: { token: { type: "http", scheme: "bearer" } } };
  const server = await serverOf(await modelOf({ paths: { "/notes/{id}": { put } }, components }));
  expectCompilation(
    server,
    `import { type ApiRequest, conflict, pass, testRequest } from "specwire";
    declare module "./api/index.js" { interface Principals { token: { name: string } } }
    const save: Handlers["save"] = async ({ path }) => (path.id > 1 ? conflict({ reason: "" }) : path.id ? ok(1) : pass());
    const auth = { token: { name: "" } };
    save(testRequest({ path: { id: 1 }, body: "", auth }));
    save(testRequest({ path: { id: "1" }, body: "", auth })); // error: Type 'string' is not assignable to type 'number'
    save(testRequest({ path: { id: 1 }, auth })); // error: Argument of type

    const loose: Middleware = (_, next) => next();
    const named: Middleware<ApiRequest<api.Principals>> = ({ auth }, next) => (auth.token?.name, next());
    const base = { handlers: { save }, security: { token: () => auth.token } };
    createApi({
      ...base,
      middleware: [loose, named, { use: ({ auth }, next) => (typeOf(auth.token).is<{ name: string } | undefined>(true), next()) }],
      onRequest: ({ operation }) => (operation ? undefined : pass()),
      mapError: ({ status, message }) => (status < 500 ? { status, body: { reason: message } } : undefined),
    });
    createApi({ ...base, mapError: () => ({ body: { reason: 1 } }) }); // error: Type`,
  );
});
