import { key } from "../../emit/code.js";

interface ServerParts {
  /** Both are string literals. */
  serverImport: string;
  handlersImport: string;
  securitySchemes: string[];
}

export function serverTemplate({ serverImport, handlersImport, securitySchemes }: ServerParts): string {
  return `import type { AddressInfo } from "node:net";
import express from "express";
import { toExpress } from "specwire/express";
import { createApi } from ${serverImport};
import { handlers } from ${handlersImport};

const api = createApi(${apiOptions(securitySchemes)});

const host = process.env["HOST"] ?? "127.0.0.1";
const server = express()
  .use(toExpress(api))
  .listen(Number(process.env["PORT"] ?? 3000), host)
  .on("listening", () => console.log(\`Listening on http://\${host}:\${(server.address() as AddressInfo).port}\`));
`;
}

function apiOptions(securitySchemes: string[]): string {
  if (securitySchemes.length === 0) return "{ handlers }";
  return `{
  handlers,
  // Each of these refuses everyone. Make it check the credential, and return who is calling.
  security: {
${securitySchemes.map((scheme) => `    ${key(scheme)}: (_credential) => false,`).join("\n")}
  },
}`;
}

export function tsconfigTemplate(importsTypeScript: boolean): string {
  const compilerOptions = {
    target: "ES2023",
    module: "NodeNext",
    types: ["node"],
    strict: true,
    skipLibCheck: true,
    ...(importsTypeScript && { rewriteRelativeImportExtensions: true }),
    rootDir: "src",
    outDir: "dist",
    sourceMap: true,
  };
  return `${JSON.stringify({ compilerOptions, include: ["src"] }, null, 2)}\n`;
}

export const GITIGNORE = "node_modules/\ndist/\n";
