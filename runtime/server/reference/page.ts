// What the browser gets besides the viewer's own files. Every address in it is relative, so it works under any mount
// point and behind any proxy.

/** No code, style, font or image comes from elsewhere. Connections may, for an OAuth server's sake. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "media-src 'self' blob:",
  "connect-src *",
  "base-uri 'none'",
  "frame-ancestors 'self'",
].join("; ");

/** `folder` leads from the page to its files, and ends with a slash. */
export function pageHtml(folder: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API reference</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${folder}swagger-ui.css">
<nav style="max-width: 1420px; margin: 1em auto -2em; padding: 0 20px; font: 14px sans-serif; text-align: right">
  The OpenAPI document as <a href="${folder}openapi.json">JSON</a> or <a href="${folder}openapi.yaml">YAML</a>
</nav>
<main id="viewer"></main>
<script src="${folder}swagger-ui-bundle.js"></script>
<script type="module" src="${folder}start.js"></script>
</html>
`;
}

export const OAUTH_REDIRECT_HTML = `<!doctype html>
<title>Signing in</title>
<script src="oauth2-redirect.js"></script>
`;

/** `root` leads from the script to the root of the API. The viewer gets that in place of the document's servers. */
export function startScript(root: string): string {
  return `const here = (path) => new URL(path, import.meta.url);
const spec = await (await fetch(here("openapi.json"))).json();
const root = here(${JSON.stringify(root)});

if (spec.swagger) {
  Object.assign(spec, { schemes: [root.protocol.slice(0, -1)], host: root.host, basePath: root.pathname });
} else {
  spec.servers = [{ url: root.href.slice(0, -1), description: "This server" }];
}
for (const item of Object.values({ ...spec.paths, ...spec.components?.pathItems })) {
  for (const holder of [item, ...Object.values(item ?? {}), ...Object.values(item?.additionalOperations ?? {})]) {
    delete holder?.servers;
    delete holder?.schemes;
  }
}

document.title = spec.info?.title ?? document.title;
SwaggerUIBundle({
  spec,
  dom_id: "#viewer",
  deepLinking: true,
  tryItOutEnabled: true,
  validatorUrl: null,
  oauth2RedirectUrl: here("oauth2-redirect.html").href,
});
`;
}
