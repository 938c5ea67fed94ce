// https://spec.openapis.org/oas/v3.2.0#xml-object
import type { XmlHints } from "../../../runtime/data/shape.js";
import { defined, type Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

const NODE_TYPES = ["element", "attribute", "text", "cdata", "none"] as const;

export function readXml(at: Node, reader: Reader): XmlHints | undefined {
  const xml = reader.map(at);
  if (!xml) return undefined;
  const written = xml.get("nodeType");
  const nodeType = NODE_TYPES.find((type) => type === written?.value);
  if (written && !nodeType) reader.mistyped(written, `one of ${NODE_TYPES.join(", ")}`);
  const implied = xml.flag("attribute") ? "attribute" : xml.flag("wrapped") ? "element" : undefined;
  return defined({
    name: xml.text("name"),
    namespace: xml.text("namespace"),
    prefix: xml.text("prefix"),
    nodeType: nodeType ?? implied,
  });
}
