// Fields that OpenAPI calls mutually exclusive. The official schemas miss most of them, and explain none.
import { isRecord, pointerTo } from "../../../runtime/data/record.js";
import type { SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { nodeAt } from "./outline.js";

const EXAMPLES = ["example", "examples"] as const;
const OF_PARAMETER = [EXAMPLES, ["schema", "content"]] as const;
const OF_MEDIA_TYPE = [EXAMPLES, ["encoding", "prefixEncoding"], ["encoding", "itemEncoding"]] as const;

/** The pairs that no entry of such a map or list may have. */
const OF_ENTRIES = new Map<string, readonly (readonly [string, string])[]>([
  ["parameters", OF_PARAMETER],
  ["headers", OF_PARAMETER],
  ["content", OF_MEDIA_TYPE],
  ["mediaTypes", OF_MEDIA_TYPE],
  ["links", [["operationRef", "operationId"]]],
  [
    "examples",
    [
      ["value", "externalValue"],
      ["value", "dataValue"],
      ["value", "serializedValue"],
      ["serializedValue", "externalValue"],
    ],
  ],
]);
const DATA = /^(?:example|value|dataValue|default|enum|x-.*)$/;
const OF_NAMES = /^(?:responses|requestBodies|pathItems|webhooks|callbacks|encoding)$/;

export function warnOfExclusiveFields(outline: unknown, reader: Reader): void {
  const warn = (holder: Node | undefined, [one, other]: readonly [string, string]): void => {
    const at = holder?.get(one) && holder.get(other);
    const message = `${quote(one)} and ${quote(other)} exclude each other`;
    if (at) reader.problems.warn(at, "exclusive-fields", message, "Keep one of them.", holder?.get(one));
  };
  const childrenOf = (value: unknown): [string, unknown][] =>
    isRecord(value) || Array.isArray(value) ? Object.entries(value) : [];
  const visit = (object: unknown, pointer: string): void => {
    for (const [field, value] of childrenOf(object)) {
      const pairs = OF_ENTRIES.get(field);
      // Swagger 2.0 has bare values under `examples`.
      if (DATA.test(field) || (field === "examples" && reader.version === "2.0")) continue;
      if (!pairs && !OF_NAMES.test(field)) visit(value, pointer + pointerTo(field));
      else
        for (const [name, entry] of childrenOf(value)) {
          const at = pointer + pointerTo(field) + pointerTo(name);
          for (const pair of pairs ?? []) if (isRecord(entry) && pair[1] in entry) warn(nodeAt(at, reader), pair);
          // A link's parameters and body are data.
          if (field !== "links") visit(entry, at);
        }
    }
  };
  visit(outline, "");
  warn(reader.root.get("info")?.get("license"), ["identifier", "url"]);
  for (const [made, origin] of reader.origins) {
    const { readOnly, writeOnly }: SchemaObject = made;
    if (readOnly && writeOnly) warn(origin, ["readOnly", "writeOnly"]);
  }
}
