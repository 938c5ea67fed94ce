// Either peer on Express, answering 204 to every valid request. Prints its port, and ends when its input does.
import { pathToFileURL } from "node:url";
import express from "express";

const { document, module, base, operations, schemes } = JSON.parse(process.argv[2]);
const app = express();

if (document) {
  const { middleware } = await import("express-openapi-validator");
  app.use(express.json(), middleware({ apiSpec: document, validateSecurity: false }), (_, response) =>
    response.sendStatus(204),
  );
} else {
  const [{ createApi }, { toExpress }] = await Promise.all([
    import(pathToFileURL(module)),
    import("../../dist/runtime/server/hosts/express.js"),
  ]);
  const each = (names, value) => Object.fromEntries(names.map((name) => [name, value]));
  const api = createApi({ handlers: each(operations, () => ({ status: 204 })), security: each(schemes, () => true) });
  app.use(base || "/", toExpress(api));
}

const server = app.listen(0, "127.0.0.1", () => console.log(String(server.address().port)));
process.stdin.resume().on("end", () => process.exit());
