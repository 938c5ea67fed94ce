import { key } from "../../emit/code.js";
import type { Host } from "./hosts.js";

interface ServerParts {
  host: Host;
  /** Both are string literals. */
  serverImport: string;
  handlersImport: string;
  securitySchemes: string[];
}

export function serverTemplate({ host, serverImport, handlersImport, securitySchemes }: ServerParts): string {
  return `${host.imports}
import { createApi } from ${serverImport};
import { handlers } from ${handlersImport};

const api = createApi({
  handlers,
  // A body keeps only the properties that the document declares. Otherwise a handler that stores \`{ ...body }\` would let
  // callers set any other field too, such as an owner or a role.
  unknownProperties: "strip",
${securityOption(securitySchemes)}});

const host = process.env["HOST"] ?? "127.0.0.1";
const port = Number(process.env["PORT"] ?? 3000);
${host.listen}
`;
}

function securityOption(schemes: string[]): string {
  if (schemes.length === 0) return "";
  return `  // Each of these refuses everyone. Make it check the credential, and return who is calling.
  security: {
${schemes.map((scheme) => `    ${key(scheme)}: (_credential) => false,`).join("\n")}
  },
`;
}

export function tsconfigTemplate(importsTypeScript: boolean): string {
  const compilerOptions = {
    target: "ES2023",
    module: "NodeNext",
    types: ["node"],
    strict: true,
    skipLibCheck: true,
    // esbuild and ts-jest compile one file at a time.
    isolatedModules: true,
    ...(importsTypeScript && { rewriteRelativeImportExtensions: true }),
    rootDir: "src",
    outDir: "dist",
    sourceMap: true,
  };
  return `${JSON.stringify({ compilerOptions, include: ["src"] }, null, 2)}\n`;
}

export const GITIGNORE = "node_modules/\ndist/\n.env\n";
