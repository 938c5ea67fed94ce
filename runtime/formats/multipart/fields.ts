// Makes one object of named parts. Fields that are all text follow the rules of a urlencoded form, styles included.
import { hasBranch } from "../../data/branches.js";
import { decodeText } from "../../data/charset.js";
import { within } from "../../data/decode-error.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, setField } from "../../data/record.js";
import { TextMap } from "../../data/text-map.js";
import type { DecodeContext } from "../../http/content-context.js";
import { BracketTree } from "../../http/styles/brackets.js";
import { asItIs, type Pairs } from "../../http/styles/pairs.js";
import { readLone } from "../../http/styles/read-text.js";
import { readFormPairs } from "../form/read.js";
import { type Decoded, decodePart, type ReadPart } from "./decode.js";
import type { PartFormats } from "./formats.js";
import { type Target, targetOf } from "./target.js";

type Leaf = { name: string; target: Target } & Decoded;

export function fieldsOf(parts: readonly ReadPart[], outer: DecodeContext & PartFormats): Fields {
  // RFC 7578, section 4.6.
  const charset = parts.find(({ head }) => head.name === "_charset_")?.content;
  const context =
    charset instanceof Uint8Array && charset.length > 0
      ? { ...outer, parameters: { charset: decodeText(charset) } }
      : outer;
  const leaves = parts.map(
    (part): Leaf => ({
      name: part.head.name ?? "",
      target: part.target,
      ...within(part.target.field, () => decodePart(part, context)),
    }),
  );
  const trees = new Map(leaves.filter((leaf) => "value" in leaf).map(({ target }) => [target.field, [] as Leaf[]]));
  const pairs: Pairs = new TextMap();
  for (const leaf of leaves) {
    const tree = trees.get(leaf.target.field);
    if (tree) tree.push(leaf);
    else if ("text" in leaf && !pairs.get(leaf.name)?.push(leaf.text)) pairs.set(leaf.name, [leaf.text]);
  }
  const values: Fields = {};
  for (const [field, group] of trees)
    setField(
      values,
      field,
      within(field, () => treeOf(field, group, context)),
    );
  return readFormPairs(pairs, asItIs, context, values);
}

function treeOf(field: string, leaves: readonly Leaf[], context: DecodeContext): unknown {
  const tree = new BracketTree();
  for (const leaf of leaves) {
    const { keys, item, shape } = leaf.target;
    const value = typedValue(leaf, leaf.target, context);
    // A list comes as one part for each item, or as one part that holds it whole.
    const isItem =
      item !== undefined &&
      narrow(shape, value).type === "array" &&
      (!Array.isArray(value) || hasBranch(item, "array"));
    tree.add(isItem ? [...keys, ""] : keys, value);
  }
  return tree.toTree(targetOf(field, context).shape);
}

export function typedValue(
  decoded: Decoded,
  { field, shape, item = shape }: Target,
  { limits, bigint }: DecodeContext,
): unknown {
  return "value" in decoded
    ? decoded.value
    : readLone(decoded.text, item, { name: field, shape: item, bigint }, limits);
}
