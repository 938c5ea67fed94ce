// The files below the reference page. Each is made when it is first asked for.
import { OAUTH_REDIRECT_HTML, pageHtml, startScript } from "./page.js";

export interface Served {
  mediaType: string;
  bytes: Uint8Array;
  etag: string;
}

const HTML = "text/html; charset=utf-8";
const SCRIPT = "text/javascript; charset=utf-8";

const viewer = async (): Promise<typeof import("#viewer").files> => (await import("#viewer")).files;

/** By their paths, each of which starts with `path`. */
export function referenceFiles(document: string, path: string): Map<string, () => Promise<Served>> {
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

function lazily(mediaType: string, make: () => string | Promise<string | Uint8Array>): () => Promise<Served> {
  let served: Served | undefined;
  return async () => {
    served ??= await servedAs(mediaType, await make());
    return served;
  };
}

async function servedAs(mediaType: string, content: string | Uint8Array): Promise<Served> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
  const digest = new DataView(await crypto.subtle.digest("SHA-256", bytes));
  return { mediaType, bytes, etag: `"${digest.getBigUint64(0).toString(36)}"` };
}
