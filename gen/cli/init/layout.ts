import { existsSync } from "node:fs";
import { posix } from "node:path";
import { type Config, USUAL_ENTRY } from "../config/settings.js";

export interface Layout {
  server: string;
  handlers: string;
  client: string | undefined;
  entry: string;
}

/** Where things go: as the flags or the config say, else under the usual name, unless the project already uses it. */
export function layoutOf(settings: Config, isConfigured: boolean): Layout {
  return {
    server: settings.server ?? freePath("src/api"),
    handlers: settings.handlers ?? freePath("src/handlers"),
    client: settings.client ?? (isConfigured ? undefined : freePath("client")),
    entry: settings.entry ?? freePath(USUAL_ENTRY),
  };
}

function freePath(path: string): string {
  return existsSync(path) ? freePath(posix.join(posix.dirname(path), `specwire-${posix.basename(path)}`)) : path;
}
