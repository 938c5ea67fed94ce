// `format`, and the two keywords that 3.1 uses instead of it for bytes.
import { formats } from "../../../runtime/data/validation/formats.js";
import { closest } from "../../support/suggest.js";
import { quote } from "../reading/problems.js";
import type { Node } from "../source/node.js";
import type { Draft } from "./keywords.js";
import { typesOf } from "./values.js";

/** Those that bound a number, decide how a value travels, or constrain nothing. */
const OTHER_FORMATS = /^(?:u?int(?:8|16|32|64)|float|double|byte|password)$/;
const TEXT_TYPES = /^text\/|[/+](?:json|xml|yaml|jwt|jose|javascript|graphql|sql|x-www-form-urlencoded)\b/i;

export function readFormat(at: Node, draft: Draft): void {
  const { schema, node, reader } = draft;
  const text = reader.text(at);
  const types = typesOf(schema);
  if (!text) return;

  if (at.key === "contentMediaType") {
    schema.contentMediaType = text;
    const mayBeBytes = types.length === 0 || types.includes("string");
    if (mayBeBytes && !TEXT_TYPES.test(text) && !node.get("contentEncoding") && !node.get("contentSchema"))
      markBinary(draft);
  } else if (text === "binary") markBinary(draft);
  else if (/^base64$/i.test(text)) {
    if (types.includes("string")) schema.format = "byte";
  } else if (at.key === "format" && schema.format !== "byte" && !(schema.format === "binary" && text !== "byte")) {
    schema.format = text;
    if (!Object.hasOwn(formats, text) && !OTHER_FORMATS.test(text)) warnOfUnknown(text, at, draft);
  }
}

function warnOfUnknown(format: string, at: Node, { reader }: Draft): void {
  const meant = format.length > 5 ? closest(format, Object.keys(formats)) : undefined;
  const remedy = meant ? `Did you mean "${meant}"?` : 'State the rule with "pattern" or with bounds, if it matters.';
  reader.problems.warn(at, "unknown-format", `The format ${quote(format)} is unknown, and is not enforced`, remedy);
}

function markBinary({ schema }: Draft): void {
  const types = typesOf(schema);
  // On an array, the author means its items.
  const holder = types.includes("array") && typeof schema.items === "object" ? schema.items : schema;
  if (!typesOf(holder).includes("string")) holder.type = "string";
  holder.format = "binary";
}
