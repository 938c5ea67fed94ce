import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { generateFiles } from "../../generate/index.js";
import { basePathsOf } from "../../mock/base-paths.js";
import { addImpliedContent } from "../../mock/implied-content.js";
import { createMock } from "../../mock/index.js";
import type { Api } from "../../model/api.js";
import { SETTINGS } from "../config/settings.js";
import { defineCommand, type Invocation, UsageError } from "../support/command.js";
import { counted } from "../support/counted.js";
import { formatDiagnostics } from "../support/report.js";
import { watch } from "../watch/watch.js";

const DEFAULT_PORT = 4010;
const { port, host, tag, int64, allowRemote } = SETTINGS;
const FLAGS = {
  port,
  host,
  basePath: { type: "text", value: "PATH", summary: "Serve every path below this prefix" },
  watch: { type: "boolean", summary: "Reload whenever the document or the config is saved" },
  tag,
  int64,
  allowRemote,
} as const;

type Mocking = Invocation<typeof FLAGS>;

export const command = defineCommand({
  operands: ["[document]"],
  flags: FLAGS,
  notes: `The default port is ${DEFAULT_PORT}. A request chooses its reply with Prefer: code=404 or Prefer: example=NAME.`,

  async run(invocation) {
    const { options } = invocation;
    if (/[?#]|:\/\//.test(options.basePath ?? ""))
      throw new UsageError(`--base-path takes a path such as /api/v1, not "${options.basePath}".`);
    const document = invocation.document();
    let listener: RequestListener = (_, response) => response.writeHead(503).end(`${document} is not loaded yet\n`);
    const server = createServer((request, response) => listener(request, response));
    const listen = () => once(server.listen(options.port ?? DEFAULT_PORT, options.host ?? "127.0.0.1"), "listening");

    if (!options.watch) {
      const mock = await load(invocation, () => {});
      listener = mock.listener;
      await listen();
      announce(mock.api, options.basePath, server);
      return 0;
    }
    // The port stays the same, and the last good version answers while the document has errors.
    await listen();
    return watch(async (read) => {
      read([invocation.configFile]);
      const mock = await load(invocation.reload(), read);
      listener = mock.listener;
      announce(mock.api, options.basePath, server);
    });
  },
});

async function load({ options, document }: Mocking, read: (paths: string[]) => void) {
  read([document()]);
  const generated = await generateFiles(
    { ...options, document: document(), amend: addImpliedContent },
    { server: true, client: false },
  );
  const { api, server: files = new Map(), warnings, sources } = generated;
  read(sources);
  if (warnings.length > 0) console.error(formatDiagnostics(warnings));
  return { api, listener: await createMock(api, files, console.log, options.basePath) };
}

function announce(api: Api, basePath: string | undefined, server: Server): void {
  const { address, family, port } = server.address() as AddressInfo;
  const urls = basePathsOf(api, basePath).map(
    (path) => `http://${family === "IPv6" ? `[${address}]` : address}:${port}${path}`,
  );
  console.log(
    `Mocking ${counted(api.operations.length, "operation")} at ${urls.join("\n  and, as the document's server, at ")}`,
  );
}
