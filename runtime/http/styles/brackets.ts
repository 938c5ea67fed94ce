// Names such as `where[at][x]`, `tags[]` and `items[0][id]`, as PHP, Rails and Stripe write them.
import { spendValues, spendWork } from "../../data/budget.js";
import { DecodeError, tooDeep } from "../../data/decode-error.js";
import { narrow } from "../../data/narrow.js";
import { recordOf, setField } from "../../data/record.js";
import { anyShape, branchesOf, itemShape, propertyShape, type Shape } from "../../data/shape.js";
import { isLeftBlank } from "./blanks.js";

/** A key is looked up in the shapes and in the tree. */
const STEPS_PER_KEY = 16;
/** A node with children has a table of its own, and becomes a list or an object that is then copied. */
const WEIGHT_OF_BRANCH = 64;

/** The name before the first bracket, then what each pair of brackets holds. Any other name is one key. */
export function bracketKeys(name: string, depth: number): string[] {
  const open = name.indexOf("[");
  if (open < 1 || !name.endsWith("]")) return [name];
  const keys = name.slice(open + 1, -1).split("][", depth + 1);
  if (keys.length > depth) throw tooDeep(depth);
  spendWork(STEPS_PER_KEY * keys.length);
  return [name.slice(0, open), ...keys];
}

export class BracketTree {
  readonly #leaves: unknown[] = [];
  #children: Map<string, BracketTree> | undefined;
  #appended: BracketTree[] | undefined;

  add(keys: readonly string[], leaf: unknown): void {
    spendWork(keys.length);
    let node: BracketTree = this;
    for (const [index, key] of keys.entries()) node = key === "" ? node.#append(keys[index + 1]) : node.#child(key);
    node.#leaves.push(leaf);
  }

  #child(key: string): BracketTree {
    if (!this.#children) spendValues(WEIGHT_OF_BRANCH);
    this.#children ??= new Map();
    const child = this.#children.get(key) ?? new BracketTree();
    this.#children.set(key, child);
    return child;
  }

  /** `a[][x]=1&a[][y]=2` is one item: a new one starts when a key comes again. */
  #append(nextKey: string | undefined): BracketTree {
    if (!this.#appended) spendValues(WEIGHT_OF_BRANCH);
    this.#appended ??= [];
    const last = this.#appended.at(-1);
    if (last && nextKey && last.#children?.has(nextKey) === false) return last;
    const item = new BracketTree();
    this.#appended.push(item);
    return item;
  }

  /** Arrays and objects of the leaves. The shape says whether numbers in brackets are indexes or names. */
  toTree(shape: Shape): unknown {
    const children = [...(this.#children ?? [])];
    if (children.length === 0 && !this.#appended) return this.#leaves.length === 1 ? this.#leaves[0] : this.#leaves;
    const indexed = children.every(([key]) => /^\d{1,9}$/.test(key));
    if (indexed && (this.#appended || branchesOf(shape).some(({ type }) => type === "array")))
      return this.#toList(children, shape);
    if (this.#appended || this.#leaves.length > 0)
      throw new DecodeError("is given both as an object and as something else");

    const sketch = recordOf(children.map(([key, child]) => [key, child.#leaves[0] ?? {}]));
    const object = narrow(shape, sketch, true);
    const record: Record<string, unknown> = {};
    for (const [key, child] of children) {
      if (object.type === "object" && !child.#children && !child.#appended && isLeftBlank(object, key, child.#leaves))
        continue;
      setField(record, key, child.toTree((object.type === "object" && propertyShape(object, key)) || anyShape));
    }
    return record;
  }

  #toList(children: [string, BracketTree][], shape: Shape): unknown[] {
    const list = narrow(shape, []);
    // Indexes only give the order, so `a[999999999]` makes no huge array.
    const nodes = [
      ...children.sort(([one], [other]) => Number(one) - Number(other)).map(([, node]) => node),
      ...(this.#appended ?? []),
    ];
    return [
      ...this.#leaves,
      ...nodes.map((node, index) => node.toTree(list.type === "array" ? itemShape(list, index) : anyShape)),
    ];
  }
}
