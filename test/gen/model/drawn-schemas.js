// Draws schemas as other tools write them. Each comes with what it means, worked out without specwire:
//   schema            as it stands in the document
//   plain(direction)  the same in plain JSON Schema, for Ajv
//   draw()            a valid value, as { whole, row, request, response }
// `whole` has every property, and `row` undeclared ones too. The other two are what arrives in each direction.
import { ref } from "../../contract/build.js";

export const SECRET = "planted-secret";

const NAMES = ["a", "b", "c", "d"];
const HIDING = { request: "readOnly", response: "writeOnly" };
const VIEWS = ["whole", "row", "request", "response"];

const eachView = (make) => Object.fromEntries(VIEWS.map((view) => [view, make(view)]));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));

/** A row may have the columns of other branches too. */
function withStrays(drawn, declared) {
  const draw = () => {
    const value = drawn.draw();
    for (const name of NAMES) if (!declared[name]) value.row[name] = SECRET;
    return value;
  };
  return { ...drawn, draw };
}

export class SchemaDrawer {
  components = {};
  /** The plain forms of the schemas that hold themselves. */
  definitions = { request: {}, response: {} };
  #state;
  #names = 0;

  constructor(seed) {
    this.#state = seed;
  }

  below(limit) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  #chance(oneIn) {
    return this.below(oneIn) === 0;
  }

  any(depth) {
    if (depth <= 0) return this.#scalar();
    const inner = depth - 1;
    const drawn = this.pick([
      () => this.#scalar(),
      () => this.#nullable(this.any(inner)),
      () => this.#list(this.any(inner)),
      () => this.#map(this.any(inner)),
      () => this.#plainObject(inner),
      () => this.#conditional(inner),
      () => this.#untagged(inner),
      () => this.#tagged(inner),
      () => this.#family(inner),
      () => this.#tree(inner),
    ])();
    return this.#chance(3) ? this.#named(drawn) : drawn;
  }

  #newName() {
    return `S${++this.#names}`;
  }

  #named(drawn, name = this.#newName()) {
    this.components[name] = drawn.schema;
    return { ...drawn, schema: ref(name) };
  }

  #leaf(schema, values) {
    const draw = () => {
      const value = this.pick(values);
      return eachView(() => value);
    };
    return { schema, plain: () => schema, draw };
  }

  #scalar() {
    return this.pick([
      () => this.#leaf({ type: "string", maxLength: 4 }, ["", "7", "true", "AQI=", "null"]),
      () => this.#leaf({ type: "string", format: "byte" }, [Uint8Array.of(1, 2), Uint8Array.of()]),
      () => this.#leaf({ type: "integer", minimum: 0 }, [0, 7, 2 ** 40]),
      () => this.#leaf({ type: "boolean" }, [true, false]),
      () => this.#leaf({ enum: ["1", "x"] }, ["1", "x"]),
    ])();
  }

  #nullable(inner) {
    const orNull = (schema) => ({ anyOf: [schema, { type: "null" }] });
    return {
      schema: this.#chance(2) ? orNull(inner.schema) : { allOf: [inner.schema, { nullable: true }] },
      plain: (direction) => orNull(inner.plain(direction)),
      draw: () => (this.#chance(4) ? eachView(() => null) : inner.draw()),
    };
  }

  #list(item, most = 2) {
    return {
      schema: { type: "array", items: item.schema },
      plain: (direction) => ({ type: "array", items: item.plain(direction) }),
      draw: () => {
        const items = Array.from({ length: this.below(most + 1) }, () => item.draw());
        return eachView((view) => items.map((each) => each[view]));
      },
    };
  }

  #map(entry) {
    const byPattern = this.#chance(2);
    const mapOf = (schema) => ({
      type: "object",
      ...(byPattern ? { patternProperties: { "^k": schema } } : { additionalProperties: schema }),
    });
    return {
      schema: mapOf(entry.schema),
      plain: (direction) => mapOf(entry.plain(direction)),
      draw: () => {
        const entries = Object.fromEntries(["k1", "k2"].slice(this.below(3)).map((name) => [name, entry.draw()]));
        const value = eachView((view) => mapValues(entries, (each) => each[view]));
        if (byPattern) value.row.undeclared = SECRET;
        return value;
      },
    };
  }

  /** Some properties by name, each a drawn schema with `required` and perhaps a `flag` that hides it. */
  #properties(depth, names = NAMES) {
    const chosen = names.filter((_, at) => at === 0 || this.#chance(2));
    return mapValues(Object.fromEntries(chosen.map((name) => [name])), () => ({
      ...this.any(this.below(depth + 1)),
      required: this.#chance(2),
      flag: this.pick([undefined, undefined, undefined, "readOnly", "writeOnly"]),
    }));
  }

  #object(properties, closed = false) {
    const required = (direction) =>
      Object.keys(properties).filter(
        (name) => properties[name].required && !(direction && properties[name].flag === HIDING[direction]),
      );
    const sealing = this.pick([false, { not: {} }]);
    return {
      schema: {
        type: "object",
        properties: mapValues(properties, ({ schema, flag }) => (flag ? { ...schema, [flag]: true } : schema)),
        required: required(),
        ...(closed && { additionalProperties: sealing }),
      },
      plain: (direction) => ({
        type: "object",
        properties: mapValues(properties, ({ plain, flag }) => flag === HIDING[direction] || plain(direction)),
        required: required(direction),
        additionalProperties: !closed,
      }),
      draw: () => {
        const value = eachView(() => ({}));
        for (const [name, { draw, required, flag }] of Object.entries(properties)) {
          const drawn = (required || this.#chance(2)) && draw();
          for (const view of drawn ? VIEWS : []) if (!flag || flag !== HIDING[view]) value[view][name] = drawn[view];
        }
        value.row.undeclared = { deep: SECRET };
        return value;
      },
    };
  }

  #plainObject(depth) {
    const closed = this.#chance(4);
    const drawn = this.#object(this.#properties(depth), closed);
    const { type, properties, required } = drawn.schema;
    if (closed || this.#chance(2)) return drawn;
    const declaring = this.#named({ schema: { properties } }).schema;
    return {
      ...drawn,
      schema: this.pick([
        { properties, required },
        { type, allOf: [{ required }, declaring] },
      ]),
    };
  }

  #constant(value, schema = { const: value }) {
    return { ...this.#leaf(schema, [value]), required: true };
  }

  /** The values of one of the `branches`, under a `schema` of the caller's. */
  #either(schema, branches) {
    return {
      schema,
      plain: (direction) => ({ anyOf: branches.map(({ plain }) => plain(direction)) }),
      draw: () => this.pick(branches).draw(),
    };
  }

  #conditional(depth) {
    const shared = this.#properties(depth, ["s"]);
    const outcomes = [this.#properties(depth), this.#properties(depth)];
    const mode = { ...this.#leaf({ type: "boolean" }, []), required: true };
    const schema = {
      ...this.#object({ mode, ...shared }).schema,
      if: { properties: { mode: { const: true } } },
      // biome-ignore lint/suspicious/noThenProperty: it is the keyword.
      then: this.#object(outcomes[0]).schema,
      else: this.#object(outcomes[1]).schema,
    };
    const branches = outcomes.map((own, at) =>
      withStrays(this.#object({ mode: this.#constant(at === 0), ...shared, ...own }), own),
    );
    return this.#either(schema, branches);
  }

  /** Only validating `v` tells the branches apart, and they give the same names different meanings. */
  #untagged(depth) {
    const isNested = this.#chance(2);
    const branches = ["x", "y", "z"].slice(this.below(2)).map((letter) => {
      const mark = this.#constant(`${letter}1`, { type: "string", pattern: `^${letter}` });
      const v = isNested ? { ...this.#object({ w: mark }), required: true } : mark;
      const own = this.#properties(depth);
      const branch = withStrays(this.#object({ v, ...own }, this.#chance(3)), own);
      return this.#chance(2) ? this.#named(branch) : branch;
    });
    if (this.#chance(3)) branches.push(this.#scalar());
    return this.#either({ [this.pick(["oneOf", "anyOf"])]: branches.map(({ schema }) => schema) }, branches);
  }

  #tagValues() {
    return this.pick([
      ["string", ["one", "two", "3"]],
      ["integer", [1, 2, 3]],
    ]);
  }

  #tagged(depth) {
    const [type, values] = this.#chance(4) ? ["boolean", [true, false]] : this.#tagValues();
    const isDeclared = !this.#chance(3);
    const branches = values.map((value) => {
      const [properties, closed] = [this.#properties(depth), this.#chance(4)];
      const kind = this.#constant(value, isDeclared ? { type } : { const: value });
      const { schema } = this.#named(this.#object({ kind, ...properties }, closed));
      return {
        ...withStrays(this.#object({ kind: this.#constant(value), ...properties }, closed), properties),
        schema,
      };
    });
    const mapping = Object.fromEntries(values.map((value, at) => [value, branches[at].schema.$ref]));
    const discriminator = isDeclared ? { discriminator: { propertyName: "kind", mapping } } : {};
    return this.#either({ oneOf: branches.map(({ schema }) => schema), ...discriminator }, branches);
  }

  /** A parent, a child, and a middle class with a child of its own. */
  #family(depth) {
    const [parent, leaf, middle, grandchild] = Array.from({ length: 4 }, () => this.#newName());
    const isMapped = !this.#chance(3);
    const [type, values] = isMapped ? this.#tagValues() : ["string", [leaf, middle, grandchild]];
    const closed = this.#chance(3);
    const [shared, ofLeaf, ofMiddle, ofGrandchild] = [["p"], NAMES, ["a", "b"], ["c", "d"]].map((names) =>
      this.#properties(depth, names),
    );
    const written = (properties) => ({
      ...this.#object(properties).schema,
      ...(closed && { additionalProperties: false }),
    });
    const mapping = Object.fromEntries([leaf, middle, grandchild].map((name, at) => [values[at], ref(name).$ref]));
    Object.assign(this.components, {
      [parent]: {
        ...written({ kind: this.#constant(values[0], { type }), ...shared }),
        discriminator: { propertyName: "kind", ...(isMapped && { mapping }) },
      },
      [leaf]: { allOf: [ref(parent), written(ofLeaf)] },
      [middle]: { allOf: [ref(parent)], ...written(ofMiddle) },
      [grandchild]: { allOf: [ref(middle), written(ofGrandchild)] },
    });
    const member = (value, own) => this.#object({ kind: this.#constant(value), ...shared, ...own }, closed);
    const members = [ofLeaf, ofMiddle, { ...ofMiddle, ...ofGrandchild }].map((own, at) => member(values[at], own));
    const all = isMapped ? members : [...members, member(parent, {})];
    return this.pick([
      () => this.#either(ref(parent), all),
      () => this.#nullable(this.#either(ref(parent), all)),
      () => this.#either(ref(leaf), members.slice(0, 1)),
      () => this.#either(ref(middle), members.slice(1)),
      () => this.#either({ oneOf: [ref(leaf), ref(grandchild)] }, [members[0], members[2]]),
    ])();
  }

  #tree(depth) {
    const name = this.#newName();
    let levels = 0;
    const self = {
      schema: ref(name),
      plain: () => ({ $ref: `#/$defs/${name}` }),
      draw: () => {
        levels++;
        const value = node.draw();
        levels--;
        return value;
      },
    };
    const children = this.#list(self);
    const limited = { ...children, draw: () => (levels < 3 ? children.draw() : eachView(() => [])) };
    const node = this.#object({ ...this.#properties(depth), children: limited });
    for (const direction of ["request", "response"]) this.definitions[direction][name] = node.plain(direction);
    this.components[name] = node.schema;
    return self;
  }
}
