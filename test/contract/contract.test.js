import { ALL_HOSTS } from "../support/hosts.js";
import { generateServer, serve } from "../support/server.js";
import { casesOf, documentOf, optionsOf, PARTS } from "./build.js";
import { checkOn } from "./check.js";

const IN_3_0 = PARTS.slice(0, 5);
const parts = Object.fromEntries(
  await Promise.all(PARTS.map(async (name) => [name, await import(`./cases/${name}.js`)])),
);

/** The same document as an author of OpenAPI 3.0 writes it. */
function as30(document) {
  const withNullable = (_, node) =>
    Array.isArray(node?.type) ? { ...node, type: node.type.find((type) => type !== "null"), nullable: true } : node;
  return { ...JSON.parse(JSON.stringify(document), withNullable), openapi: "3.0.3" };
}

describe.each([
  ...PARTS.map((name) => [name, "as written", ALL_HOSTS, (document) => document]),
  ...IN_3_0.map((name) => [name, "in 3.0", ["node"], as30]),
])("%s, %s", (name, _, hosts, rewrite) => {
  const part = parts[name];
  const { schemas, securitySchemes } = part;
  let createApi;
  beforeAll(async () => {
    ({ createApi } = await generateServer(rewrite(documentOf({ ...part, components: { schemas, securitySchemes } }))));
  });

  describe.each(hosts)("on %s", (host) => {
    let url;
    beforeAll(async () => {
      url = await serve(createApi(optionsOf(part)), host);
    });
    test.each(casesOf(part))("%s", (_, operation, expected) => checkOn(host, url, operation, expected));
  });
});
