import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { generateFiles } from "../../generate.js";
import { createMock } from "../../mock/index.js";
import { defineCommand } from "../command.js";
import { SETTINGS } from "../config/settings.js";
import { formatDiagnostics } from "../report.js";

const DEFAULT_PORT = 4010;
const { port, host, tag, int64, allowRemote } = SETTINGS;

export const command = defineCommand({
  operands: ["[document]"],
  flags: { port, host, tag, int64, allowRemote },
  notes: `The default port is ${DEFAULT_PORT}. A request chooses its reply with Prefer: code=404 or Prefer: example=NAME.`,

  async run({ options, document }) {
    const generated = await generateFiles({ ...options, document: document() }, { server: true, client: false });
    const { api, server: files = new Map(), warnings } = generated;
    if (warnings.length > 0) console.error(formatDiagnostics(warnings));
    const server = createServer(await createMock(api, files, console.log));
    await once(server.listen(options.port ?? DEFAULT_PORT, options.host ?? "127.0.0.1"), "listening");
    const count = `${api.operations.length} operation${api.operations.length === 1 ? "" : "s"}`;
    console.log(`Mocking ${count} at ${urlOf(server.address() as AddressInfo)}`);
    return 0;
  },
});

function urlOf({ address, family, port }: AddressInfo): string {
  return `http://${family === "IPv6" ? `[${address}]` : address}:${port}`;
}
