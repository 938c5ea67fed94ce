// The files below the reference page. Each is made when it is first asked for.
import { encodeUtf8 } from "../../data/charset.js";
import { entityTagOf } from "../../http/conditions.js";
import type { Reference, ReferenceFile } from "../call/api-types.js";
import { CONTENT_SECURITY_POLICY, OAUTH_REDIRECT_HTML, pageHtml, startScript } from "./page.js";

const HTML = "text/html; charset=utf-8";
const SCRIPT = "text/javascript; charset=utf-8";

const viewer = async (): Promise<typeof import("#viewer").files> => (await import("#viewer")).files;

/** By their paths, each of which starts with `path`. */
export function referenceFiles(document: string, path: string): Reference {
  const segments = path.split("/").slice(1);
  return new Map([
    [path, lazily(HTML, () => pageHtml(`./${segments.at(-1)}/`))],
    [`${path}/`, lazily(HTML, () => pageHtml("./"))],
    [`${path}/openapi.json`, lazily("application/json", () => document)],
    [`${path}/openapi.yaml`, lazily("application/yaml", () => asYaml(document))],
    [`${path}/start.js`, lazily(SCRIPT, () => startScript("../".repeat(segments.length)))],
    [`${path}/swagger-ui-bundle.js`, lazily(SCRIPT, async () => (await viewer())["swagger-ui-bundle.js"])],
    [`${path}/swagger-ui.css`, lazily("text/css; charset=utf-8", async () => (await viewer())["swagger-ui.css"])],
    [`${path}/oauth2-redirect.html`, lazily(HTML, () => OAUTH_REDIRECT_HTML)],
    [`${path}/oauth2-redirect.js`, lazily(SCRIPT, async () => (await viewer())["oauth2-redirect.js"])],
  ]);
}

async function asYaml(json: string): Promise<string | Uint8Array> {
  const { yaml } = await import("../../formats/yaml/index.js");
  return yaml.encode(JSON.parse(json));
}

function lazily(mediaType: string, make: () => string | Promise<string | Uint8Array>): () => Promise<ReferenceFile> {
  let file: ReferenceFile | undefined;
  return async () => {
    file ??= await fileOf(mediaType, await make());
    return file;
  };
}

async function fileOf(mediaType: string, content: string | Uint8Array): Promise<ReferenceFile> {
  const body = typeof content === "string" ? encodeUtf8(content) : new Uint8Array(content);
  const headers = {
    etag: await entityTagOf(mediaType, body),
    "cache-control": "no-cache",
    "content-type": mediaType,
    "content-security-policy": CONTENT_SECURITY_POLICY,
    "x-content-type-options": "nosniff",
  };
  return { headers, body };
}
