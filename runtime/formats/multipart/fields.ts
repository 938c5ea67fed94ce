// Makes one object of the parts. Fields that are all text follow the rules of a urlencoded form, styles included.

import { hasBranch } from "../../data/branches.js";
import { within } from "../../data/decode-error.js";
import { fromText } from "../../data/from-text.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, setField } from "../../data/record.js";
import type { Shape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { BracketTree } from "../../http/styles/brackets.js";
import type { Pairs } from "../../http/styles/pairs.js";
import { readFormPairs } from "../form/read.js";
import { type Decoded, decodePart, type ReadPart } from "./decode.js";
import type { PartFormats } from "./formats.js";
import { type Target, targetOf } from "./target.js";

type Leaf = { name: string; target: Target } & Decoded;

export function fieldsOf(parts: readonly ReadPart[], context: DecodeContext & PartFormats): Fields {
  const leaves = parts.map(
    (part): Leaf => ({ name: part.head.name, target: part.target, ...decodePart(part, context) }),
  );
  const trees = new Map(leaves.filter((leaf) => "value" in leaf).map(({ target }) => [target.field, [] as Leaf[]]));
  const pairs: Pairs = new Map();
  for (const leaf of leaves) {
    const tree = trees.get(leaf.target.field);
    if (tree) tree.push(leaf);
    else if ("text" in leaf && !pairs.get(leaf.name)?.push(leaf.text)) pairs.set(leaf.name, [leaf.text]);
  }
  const fields = readFormPairs(pairs, (text) => text, context);
  for (const [field, group] of trees) {
    setField(
      fields,
      field,
      within(field, () => treeOf(group, targetOf(field, context).shape)),
    );
  }
  return fields;
}

function treeOf(leaves: readonly Leaf[], shape: Shape): unknown {
  const tree = new BracketTree();
  for (const leaf of leaves) {
    const { keys, item, shape: own } = leaf.target;
    const value = "value" in leaf ? leaf.value : fromText(leaf.text, item ?? own);
    // A list comes as one part for each item, or as one part that holds it whole.
    const isItem =
      item !== undefined && narrow(own, value).type === "array" && (!Array.isArray(value) || hasBranch(item, "array"));
    tree.add(isItem ? [...keys, ""] : keys, value);
  }
  return tree.toTree(shape);
}
