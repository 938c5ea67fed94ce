// Makes values for schemas by proposing candidates, the most plausible first, and letting the real validators choose.
import { fromBase64 } from "../../../runtime/data/base64.js";
import { listedValues } from "../../emit/validators/facts.js";
import type { JsonType, Schema, SchemaObject } from "../../load/document.js";
import { Alternatives } from "../../model/alternatives.js";
import type { Api, Direction } from "../../model/api.js";
import { typesOf } from "../../model/schema/schema-index.js";
import { listFor, type Members, objectFor } from "./containers.js";
import type { Judge } from "./judge.js";
import { numbersFor } from "./numbers.js";
import type { Slot } from "./slot.js";
import { stringsFor } from "./strings.js";

const FULL_DEPTH = 6;
const LEAN_DEPTH = 32;
/** Optional parts are filled in one level after another, until the value would pass this many characters of JSON. */
const USUAL_SIZE = 8000;

const TYPE_HINTS: readonly [JsonType, RegExp][] = [
  ["object", /roperties$|^required$|^propertyNames$|^dependent/],
  ["array", /[iI]tems$|^contains$/],
  ["number", /^(minimum|maximum|exclusiveM|multipleOf)/],
];
const TYPE_ORDER: readonly JsonType[] = ["object", "array", "string", "number", "integer", "boolean", "null"];

/** Values have JSON's types alone, may share parts, and are the same on every run. */
export class Sampler {
  readonly #alternatives: Alternatives;
  readonly #judge: Judge;
  readonly #members: Members;
  readonly #ids = new Map<Schema, number>();
  readonly #made = new Map<string, unknown>();

  constructor(api: Api, direction: Direction, judge: Judge) {
    this.#alternatives = new Alternatives(api.schemas);
    this.#judge = judge;
    this.#members = {
      make: (schemas, slot) => this.#make(schemas, slot),
      isHidden: (schema) => api.schemas.isHidden(schema, direction),
    };
  }

  /** A value that satisfies the schema, or `undefined` where none was found. */
  sample(schema: Schema, name = "", variant = 0): unknown {
    let best = this.#least([schema], { name, variant, depth: 0, full: false });
    for (let depth = 1; depth <= FULL_DEPTH; depth++) {
      const fuller = this.#make([schema], { name, variant, depth, full: true });
      if (depth > 2 && (JSON.stringify(fuller)?.length ?? 0) > USUAL_SIZE) break;
      best = fuller ?? best;
    }
    return best;
  }

  /** The shallowest valid value, which is how a cycle of schemas comes to an end. */
  #least(schemas: Schema[], slot: Slot): unknown {
    for (let depth = 0; depth <= LEAN_DEPTH; depth++) {
      const value = this.#make(schemas, { ...slot, depth, full: false });
      if (value !== undefined) return value;
    }
    return undefined;
  }

  #make(schemas: Schema[], slot: Slot): unknown {
    const idOf = (schema: Schema): number => this.#ids.get(schema) ?? this.#ids.set(schema, this.#ids.size).size - 1;
    const key = `${schemas.map(idOf)} ${slot.depth} ${slot.full} ${slot.variant} ${slot.name}`;
    if (!this.#made.has(key)) {
      const value = slot.full && slot.depth <= 0 ? this.#least(schemas, slot) : this.#firstValid(schemas, slot);
      this.#made.set(key, value === undefined && slot.full ? this.#least(schemas, slot) : value);
    }
    return this.#made.get(key);
  }

  #firstValid(schemas: Schema[], slot: Slot): unknown {
    const isValid = (value: unknown): boolean =>
      value !== undefined && schemas.every((schema) => this.#judge(schema, value));
    // `null` says least about an API, so it comes last.
    for (const nodes of this.#readings(schemas)) {
      for (const value of this.#candidates(nodes, slot))
        if (value !== null && isValid(value) && isReadable(value, nodes)) return value;
    }
    return isValid(null) ? null : undefined;
  }

  /** Each way of satisfying the schemas, as the list of all the schemas that then hold. */
  *#readings(schemas: Schema[]): Generator<SchemaObject[]> {
    for (const { certain } of this.#alternatives.of(schemas, [])) {
      yield certain;
      const dependents = certain.flatMap((node) => Object.values(node.dependentSchemas ?? {}));
      const whenTrue = certain.flatMap((node) => (node.if === undefined ? [] : [[node.if, node.then ?? true]]));
      const outcomes = [
        ...whenTrue,
        certain.flatMap((node) => node.then ?? []),
        certain.flatMap((node) => node.else ?? []),
        dependents,
      ];
      for (const outcome of outcomes.filter((more) => more.length > 0)) {
        for (const conditional of this.#alternatives.of(outcome, [])) yield [...certain, ...conditional.certain];
      }
    }
  }

  *#candidates(nodes: SchemaObject[], slot: Slot): Generator<unknown> {
    const given = nodes.flatMap((node) => [
      ...(node.examples ?? []),
      ...(node.default === undefined ? [] : [node.default]),
    ]);
    const lists = nodes.map(listedValues).filter((values) => values !== undefined);
    const [listed] = lists.sort((left, right) => left.length - right.length);
    // Later items of a list would all repeat a lone example.
    const fresh = given.slice(slot.variant).filter((value) => slot.variant === 0 || value !== given[0]);
    yield* fresh.filter((value) => suits(value, nodes) && (listed?.includes(value) ?? true));
    if (listed) yield* [...listed.slice(slot.variant % listed.length), ...listed];
    else for (const type of typesFor(nodes)) yield* this.#ofType(type, nodes, slot);
    yield* given.filter((value) => suits(value, nodes));
  }

  *#ofType(type: JsonType, nodes: SchemaObject[], slot: Slot): Generator<unknown> {
    if (type === "string") yield* stringsFor(nodes, slot);
    if (type === "number" || type === "integer") yield* numbersFor(nodes, type === "integer", slot);
    if (type === "boolean") yield* slot.variant % 2 === 0 ? [true, false] : [false, true];
    if (slot.depth <= 0) return;
    if (type === "array") yield listFor(nodes, slot, this.#members);
    if (type !== "object") return;
    const object = objectFor(nodes, slot, this.#members);
    yield object;
    // The least object often fits several branches of a `oneOf`, and one more property may set it apart.
    if (!object || slot.full) return;
    for (const name of nodes.flatMap((node) => Object.keys(node.properties ?? {}))) {
      yield objectFor([...nodes, { required: [name] }], slot, this.#members);
    }
  }
}

/** An empty default says nothing, and no example is a file. */
function suits(value: unknown, nodes: SchemaObject[]): boolean {
  const isEmpty = value === "" || (typeof value === "object" && Object.keys(value ?? {}).length === 0);
  return !isEmpty && !nodes.some((node) => node.format === "binary");
}

/** Validators leave base64 to the reader of a body. */
function isReadable(value: unknown, nodes: SchemaObject[]): boolean {
  return typeof value !== "string" || !nodes.some((node) => node.format === "byte") || fromBase64(value) !== undefined;
}

function typesFor(nodes: SchemaObject[]): JsonType[] {
  const lists = nodes.map(typesOf).filter((types) => types !== undefined);
  if (lists.length > 0) {
    const allows = (types: JsonType[], type: JsonType): boolean =>
      types.includes(type) || (type === "integer" && types.includes("number"));
    return TYPE_ORDER.filter((type) => lists.every((types) => allows(types, type)));
  }
  const keywords = nodes.flatMap((node) => Object.keys(node));
  const hinted = TYPE_HINTS.filter(([, hint]) => keywords.some((keyword) => hint.test(keyword))).map(([type]) => type);
  return hinted.length > 0 ? hinted : ["string", "integer", "boolean", "object", "array"];
}
