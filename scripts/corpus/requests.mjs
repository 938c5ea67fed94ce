import { shapeOf } from "../../dist/gen/emit/shapes/index.js";
import { shapeSearch } from "../../dist/gen/emit/shapes/search.js";
import { sampleOf } from "../../dist/gen/samples/sample.js";
import { revive } from "../../dist/runtime/data/revive.js";

const GROUPS = { path: "path", query: "query", querystring: "query", header: "headers", cookie: "cookies" };
const TIMEOUT_MS = 20_000;

/**
 * For each operation, `{ operation, senders }`: a function of the base URL for each media type of its body, which calls
 * it through the generated client with every parameter, credentials, and a body made from its schemas.
 * `bare` leaves out the optional parameters.
 */
export async function callsFor(api, createClient) {
  const valueFor = (schema, name) => {
    const value = sampleOf(api.resolve(schema, "request"), name);
    return value === undefined
      ? undefined
      : revive(JSON.parse(JSON.stringify(value)), shapeOf(api.resolve(schema, "request")));
  };
  const bodyOf = ({ kind, schema }) => {
    if (kind === "binary") return Uint8Array.of(1, 2, 3);
    return kind === "stream" ? [valueFor(schema)] : valueFor(schema);
  };
  const argumentsFor = (parameters) => {
    const args = { path: {}, query: {}, headers: {}, cookies: {} };
    for (const { name, in: location, schema, style } of parameters) {
      const value = valueFor(schema, name);
      // This style has no way to write a space inside an item.
      args[GROUPS[location]][name] =
        style === "spaceDelimited" ? JSON.parse(JSON.stringify(value).replaceAll(" ", "-")) : value;
    }
    return args;
  };
  const credentialOf = ({ scheme }) => (scheme === "basic" ? { username: "ada", password: "secret" } : "secret");
  const client = createClient({
    auth: Object.fromEntries([...api.securitySchemes].map(([name, scheme]) => [name, credentialOf(scheme)])),
    timeout: TIMEOUT_MS,
    // A redirect is a reply to be checked, and its made-up Location leads off this machine.
    fetch: (request) => fetch(request, { redirect: "manual" }),
  });

  return api.operations.map((operation) => {
    const contents = sendableContents(operation, api);
    const senders = (contents.length > 0 ? contents : [undefined]).map(
      (content) =>
        (baseUrl, { bare = false } = {}) => {
          const args = argumentsFor(operation.parameters.filter(({ required }) => required || !bare));
          const contentType = content?.mediaType.includes("*") ? undefined : content?.mediaType;
          return client[operation.name]({ ...args, body: content && bodyOf(content) }, { baseUrl, contentType });
        },
    );
    return { operation, senders };
  });
}

/** Leaves out what `fetch` refuses to send, what only a custom codec could write, and a file outside multipart. */
function sendableContents({ method, requestBody }, api) {
  const holdsFile = shapeSearch(({ type }) => type === "file");
  return (/^(GET|HEAD)$/.test(method) ? [] : (requestBody?.content ?? []))
    .filter(({ kind, format, mediaType }) => kind !== "value" || format || mediaType.includes("*"))
    .filter(({ format, schema }) => format === "multipart" || !holdsFile(shapeOf(api.resolve(schema, "request"))));
}

export function describeResult({ status, body }) {
  return `${status} ${JSON.stringify(body?.errors ?? body?.detail ?? body)}`;
}
