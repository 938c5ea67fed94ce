import { randomUUID } from "node:crypto";
import { writeYaml } from "../../runtime/formats/yaml/write.js";
import type { LoadedDocument } from "./index.js";

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** The text of the bundled document. Numbers stay as the author typed them, so `1.10` and int64 bounds are not rounded. */
export async function bundleText(loaded: LoadedDocument, format: "json" | "yaml"): Promise<string> {
  // Neither writer can be given a number as text, so it travels as a marked string.
  const mark = `number-${randomUUID()}_`;
  const bundled = await loaded.bundle(({ spelling, value }) => (JSON_NUMBER.test(spelling) ? mark + spelling : value));
  const written = format === "json" ? `${JSON.stringify(bundled, null, 2)}\n` : writeYaml(bundled);
  const text = typeof written === "string" ? written : Buffer.from(written).toString();
  return text.replace(new RegExp(`["']?${mark}([\\w.+-]+)["']?`, "g"), "$1");
}
