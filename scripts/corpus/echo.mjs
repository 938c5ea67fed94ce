// Sends every valid example of a document to a generated server, and has the server send it back.
import { isDeepStrictEqual } from "node:util";
import { emitServer } from "../../dist/gen/emit/server/index.js";
import { accepts } from "../../dist/gen/emit/validators/judge.js";
import { loadDocument } from "../../dist/gen/load/index.js";
import { importFiles } from "../../dist/gen/mock/in-memory.js";
import { buildModel } from "../../dist/gen/model/index.js";
import { subschemas } from "../../dist/gen/model/schema/schema-index.js";
import { fromBase64 } from "../../dist/runtime/data/base64.js";
import { isRecord } from "../../dist/runtime/data/record.js";
import { toFetch } from "../../dist/runtime/server/hosts/fetch.js";

const JSON_TYPE = "application/json";

/** Gives the number of echoes, and a line for each value that one of them lost, changed or let out. */
export async function echoExamples(path) {
  const { document } = await loadDocument(path);
  const examples = [...examplesOf(document)];
  const operations = examples.map(([schema], at) => echoOperation(schema, at));
  const api = buildModel({ ...document, operations, webhooks: [] });
  const { createApi } = await importFiles(await emitServer(api, { importExtension: "js" }), "index.ts");
  let [received, reply] = [];
  const handler = ({ body }) => {
    received = body;
    return { status: 200, body: reply };
  };
  const handlers = Object.fromEntries(api.operations.map(({ name }) => [name, handler]));
  const handle = toFetch(createApi({ handlers, onError() {} }));

  const faults = [];
  let echoes = 0;
  for (const [at, [schema, values]] of examples.entries()) {
    for (const value of values) {
      for (const direction of ["request", "response"].filter((each) => accepts(api.resolve(schema, each), value))) {
        reply = value;
        const body = direction === "request" ? JSON.stringify(value) : undefined;
        const init = { method: "POST", body, headers: { "content-type": JSON_TYPE } };
        const response = await handle(new Request(`http://127.0.0.1/${at}`, init));
        const answer = await response.json();
        const found =
          direction === "request" && response.status === 400
            ? [`is refused: ${answer.detail}`]
            : differences(value, direction === "request" ? received : answer, [schema], { api, direction });
        faults.push(...found.map((fault) => `in a ${direction}, ${fault}: ${JSON.stringify(value).slice(0, 160)}`));
        echoes++;
      }
    }
  }
  return { echoes, faults };
}

/** The examples of each schema, whether they stand in it or beside it. */
function examplesOf({ operations, webhooks, schemas }) {
  const holders = [...operations, ...webhooks].flatMap(({ parameters, requestBody, responses }) => [
    ...parameters,
    ...(requestBody?.content ?? []),
    ...responses.flatMap(({ headers, content }) => [...headers, ...content]),
  ]);
  const found = new Map();
  const add = (schema, values) => values.length > 0 && found.set(schema, [...(found.get(schema) ?? []), ...values]);
  for (const { schema = true, examples } of holders)
    add(
      schema,
      examples.map(({ value }) => value).filter((value) => value !== undefined),
    );
  const reached = new Set([...schemas.values(), ...holders.map(({ schema }) => schema)]);
  for (const schema of reached) {
    if (typeof schema !== "object") continue;
    add(schema, schema.examples ?? []);
    for (const child of subschemas(schema)) reached.add(child);
  }
  // Outside multipart, a body that is a file is bytes and not a value.
  return [...found].filter(([schema]) => schema.format !== "binary" && schemas.get(schema.$ref)?.format !== "binary");
}

function echoOperation(schema, at) {
  const content = [{ mediaType: JSON_TYPE, schema, examples: [] }];
  const [requestBody, responses] = [{ required: false, content }, [{ status: "200", headers: [], content }]];
  return { method: "POST", path: `/${at}`, tags: [], parameters: [], security: [], requestBody, responses };
}

/** Judges by the keywords as they were loaded, so that it does not share the model's reading of them. */
function differences(sent, arrived, schemas, context, pointer = "") {
  const nodes = inForce(schemas, sent, context);
  if (Array.isArray(sent) && Array.isArray(arrived) && sent.length === arrived.length) {
    const schemasAt = (at) => nodes.flatMap((node) => node.prefixItems?.[at] ?? node.items ?? []);
    return sent.flatMap((item, at) => differences(item, arrived[at], schemasAt(at), context, `${pointer}/${at}`));
  }
  if (!isRecord(sent) || !isRecord(arrived)) {
    const expected = arrived instanceof Uint8Array ? fromBase64(sent) : sent;
    return isDeepStrictEqual(expected, arrived) || expected === arrived
      ? []
      : [`${pointer} became ${JSON.stringify(arrived)}`];
  }
  const declaresAny = nodes.some((node) => Object.keys({ ...node.properties, ...node.patternProperties }).length > 0);
  return Object.keys(sent).flatMap((name) => {
    const declared = nodes.flatMap((node) => schemasOfProperty(node, name));
    const isHidden = declared.some((schema) => context.api.schemas.isHidden(schema, context.direction));
    const place = `${pointer}/${name}`;
    if (!Object.hasOwn(arrived, name)) {
      const mayStay = isHidden || (context.direction === "response" && declaresAny && declared.length === 0);
      return mayStay ? [] : `${place} is lost`;
    }
    if (isHidden && context.direction === "response") return `${place} is let out`;
    return differences(sent[name], arrived[name], declared, context, place);
  });
}

function inForce(schemas, value, context) {
  const { api, direction } = context;
  const holds = (schema) => accepts(api.resolve(schema, direction), value);
  return api.schemas.conjuncts(...schemas).flatMap((node) => {
    const branches = [...(node.oneOf ?? []), ...(node.anyOf ?? [])];
    const selected = branches[node.discriminator?.mapping[value?.[node.discriminator.propertyName]]];
    const outcome = node.if === undefined ? [] : (node[holds(node.if) ? "then" : "else"] ?? []);
    return [node, ...inForce([selected ?? branches.filter(holds), outcome].flat(), value, context)];
  });
}

function schemasOfProperty({ properties = {}, patternProperties = {}, additionalProperties, required }, name) {
  const matching = Object.keys(patternProperties).filter((pattern) => new RegExp(pattern, "u").test(name));
  const named = [
    ...(Object.hasOwn(properties, name) ? [properties[name]] : []),
    ...matching.map((each) => patternProperties[each]),
  ];
  if (named.length > 0) return named;
  return additionalProperties ? [additionalProperties] : required?.includes(name) ? [true] : [];
}
