// Random schemas, each with an arbitrary for its values, within what a kind of format is documented to carry.
import fc from "fast-check";

const AWKWARD = [
  ...["", " ", "007", "7", "-1", "1.10", "1e3", "0x1F", "true", "yes", "null", "~", "2024-01-02", ".inf", "1e999"],
  ...["=1+1", "'=a", "a,b", "a;b", '"', "<<", "]]>", "&amp;", "- a", "a: b", "# a", "{", "[1]", "%41", "sep=;"],
  ...[
    "\n",
    "a\r\nb",
    "\r",
    "\t",
    " a ",
    "a\n",
    "\ufeffa",
    "\u0085",
    "\u2028",
    "é€😀",
    "_x0020_",
    "_x_",
    "x".repeat(70),
  ],
];
const NAMES = [
  "a",
  "b",
  "A",
  "id",
  "item",
  "first name",
  "1",
  "999",
  "é",
  "x:y",
  "=n",
  "__proto__",
  "constructor",
  "_x0041_",
];

const printable = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.array(fc.constantFrom(...AWKWARD), { maxLength: 3 }).map((texts) => texts.join("")),
  fc.string(),
);
const anyText = fc.oneof(printable, printable, fc.string({ unit: "binary" }), fc.constantFrom("\0", "\0a", "\x1e"));
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

const typed = (schema, values) => ({ schema, values });
const oneOf = (...kinds) =>
  typed({ anyOf: kinds.map(({ schema }) => schema) }, fc.oneof(...kinds.map(({ values }) => values)));
const withXml = ({ schema, values }, xml) => typed({ ...schema, xml }, values);
const listOf = ({ schema, values }, minLength = 0) =>
  typed({ type: "array", items: schema }, fc.array(values, { minLength, maxLength: 3 }));
const mapOf = ({ schema, values }, names) =>
  typed(
    { type: "object", additionalProperties: schema },
    fc.array(fc.tuple(names, values), { maxLength: 3 }).map(Object.fromEntries),
  );
const NULL = typed({ type: "null" }, fc.constant(null));
const INTEGER = typed({ type: "integer" }, fc.oneof(fc.integer({ min: -30, max: 300 }), fc.maxSafeInteger()));
const BOOLEAN = typed({ type: "boolean" }, fc.boolean());

/** `fields` are `[name, kind, isRequired]`. */
function recordOf(fields) {
  const schema = {
    type: "object",
    properties: Object.fromEntries(fields.map(([name, kind]) => [name, kind.schema])),
    required: fields.filter(([, , isRequired]) => isRequired).map(([name]) => name),
  };
  const entries = fields.map(([name, { values }, isRequired]) => {
    const entry = values.map((value) => [[name, value]]);
    return isRequired ? entry : fc.oneof(entry, entry, fc.constant([]));
  });
  return typed(
    schema,
    fc.tuple(...entries).map((lists) => Object.fromEntries(lists.flat())),
  );
}

/** `field` gives `[kind, isRequired]`. */
function records(field, ...fixed) {
  const named = fc.tuple(fc.constantFrom(...NAMES), field).map(([name, rest]) => [name, ...rest]);
  return fc
    .uniqueArray(named, { minLength: 1, maxLength: 4, selector: ([name]) => name })
    .map((fields) => recordOf([...fixed, ...fields]));
}

function tagged(field) {
  const branch = (kind) => records(field, ["kind", typed({ const: kind }, fc.constant(kind)), true]);
  return fc.tuple(branch("cat"), branch("dog")).map((kinds) => oneOf(...kinds));
}

function scalars(text) {
  return fc.constantFrom(
    typed({ type: "string" }, text),
    typed({ type: "string" }, text),
    typed({ type: "string", enum: ["1", "on", "null"] }, fc.constantFrom("1", "on", "null")),
    typed({ type: "number" }, finite),
    typed({ type: "integer", format: "int64" }, fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
    typed({ type: "string", format: "byte" }, fc.uint8Array({ maxLength: 5 })),
    INTEGER,
    BOOLEAN,
  );
}

function untyped(text) {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      text,
      fc.integer(),
      finite,
      fc.boolean(),
      fc.constant(null),
      tie("list"),
      tie("map"),
    ),
    list: fc.array(tie("value"), { maxLength: 3 }),
    map: fc
      .array(fc.tuple(fc.oneof(text, fc.constantFrom(...NAMES)), tie("value")), { maxLength: 3 })
      .map(Object.fromEntries),
  }));
  return typed({}, value);
}

const maybeRequired = (kinds) => fc.tuple(kinds, fc.boolean());
const required = (kinds) => kinds.map((kind) => [kind, true]);
const orNull = (kinds) => kinds.map((kind) => oneOf(kind, NULL));
const mixedScalar = (text) => fc.constant(oneOf(typed({ type: "string" }, text), INTEGER, BOOLEAN));

function trees(text, fieldOf, depth = 3) {
  const leaves = [scalars(text), scalars(text), orNull(scalars(text)), mixedScalar(text), fc.constant(untyped(text))];
  if (depth === 0) return fc.oneof(...leaves);
  const inner = trees(text, fieldOf, depth - 1);
  const record = records(fieldOf(inner));
  return fc.oneof(
    fc.oneof(...leaves),
    { arbitrary: record, weight: 3 },
    orNull(record),
    tagged(fieldOf(inner)),
    inner.map((kind) => listOf(kind)),
    inner.map((kind) => mapOf(kind, fc.oneof(text, fc.constantFrom(...NAMES)))),
    fc.constant(oneOf(typed({ type: "string" }, text), listOf(INTEGER))),
  );
}

/** An optional list that has no element of its own cannot be empty, and an attribute is null only if it is required. */
function xmlField(inner) {
  const name = fc.constantFrom(undefined, undefined, "n", "a");
  const space = fc.constantFrom({}, {}, { namespace: "urn:a" }, { namespace: "urn:b", prefix: "b" });
  const hinted = (kinds, nodeType) =>
    fc.tuple(kinds, name, space).map(([kind, name, space]) => withXml(kind, { name, nodeType, ...space }));
  return fc.oneof(
    inner.chain((kind) => fc.tuple(fc.constant(kind), kind.schema.type === "array" ? fc.constant(true) : fc.boolean())),
    maybeRequired(hinted(scalars(printable), "element")),
    maybeRequired(hinted(scalars(printable), "attribute")),
    required(hinted(orNull(scalars(printable)), "attribute")),
    maybeRequired(scalars(printable).map((kind) => withXml(kind, { nodeType: "cdata" }))),
    maybeRequired(
      hinted(
        inner.map((kind) => listOf(kind)),
        "element",
      ),
    ),
    maybeRequired(inner.map((kind) => listOf(kind, 1))),
    required(orNull(inner.map((kind) => listOf(kind)))),
  );
}

const anyTree = trees(anyText, maybeRequired);
const structures = fc.oneof(
  records(maybeRequired(anyTree)),
  anyTree.map((kind) => listOf(kind)),
);
const csvField = fc.oneof(
  maybeRequired(fc.oneof(scalars(anyText), scalars(anyText), mixedScalar(anyText), structures)),
  required(orNull(scalars(anyText))),
);
const formField = maybeRequired(
  fc.oneof(
    scalars(anyText),
    scalars(anyText).map((kind) => listOf(kind, 1)),
    records(maybeRequired(anyTree)),
  ),
);
const ID = ["row", INTEGER, true];
const xmlTree = trees(printable, xmlField);

export const randomSchemas = {
  anything: structures,
  xml: fc.oneof(
    records(xmlField(xmlTree)),
    xmlTree.map((kind) => listOf(kind)),
  ),
  table: fc.oneof(
    records(csvField, ["note", typed({ type: "string" }, anyText), false]).map((row) => listOf(row)),
    records(csvField, ID),
    tagged(csvField).map((row) => listOf(row)),
    scalars(anyText).map((cell) => listOf(cell)),
    scalars(anyText).map((cell) => listOf(listOf(cell, 1))),
  ),
  form: records(formField, ID),
};

export function sampleSchemas(kind, count) {
  return fc.sample(randomSchemas[kind], { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: count });
}
