// https://spec.openapis.org/oas/v3.2.0#server-object
import type { Server } from "../reading/document.js";
import { defined, type MapView, type Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

export function readServers(at: Node | undefined, reader: Reader): Server[] {
  return reader.list(at).flatMap((item): Server[] => {
    if (typeof item.value === "string") return [{ ...reader.converted(item, { url: item.value }), variables: {} }];
    const server = reader.map(item);
    const url = server?.text("url");
    if (!server || url === undefined) return [];
    const variables = reader.entries(server.get("variables")).map((entry) => [entry.key, readVariable(entry, reader)]);
    return [{ url, variables: Object.fromEntries(variables) }];
  });
}

function readVariable(at: Node, reader: Reader): Server["variables"][string] {
  const variable = reader.map(at);
  const choices = reader.texts(variable?.get("enum"));
  return defined({
    default: variable?.text("default") ?? choices[0] ?? "",
    enum: choices.length > 0 ? choices : undefined,
    description: variable?.text("description"),
  });
}

/** Swagger 2.0's `schemes`, `host` and `basePath`. HTTPS comes first, because clients take the first server. */
export function swaggerServers(root: MapView, reader: Reader): Server[] {
  const host = root.text("host")?.replace(/\/$/, "");
  const path = (root.text("basePath") ?? "").replace(/^\/?/, "/").replace(/\/$/, "");
  if (!host) return path === "" ? [] : [{ url: path, variables: {} }];
  if (host.includes("://")) return [{ url: host + path, variables: {} }];
  const listed = reader.texts(root.get("schemes"));
  const schemes = ["https", "http"].filter((scheme) => listed.includes(scheme));
  return (schemes.length > 0 ? schemes : ["https"]).map((scheme) => ({
    url: `${scheme}://${host}${path}`,
    variables: {},
  }));
}

/** The URL with each variable at its default, and no final slash. */
export function defaultUrlOf({ url, variables }: Server): string {
  return url
    .replace(/\{([^}]*)\}/g, (whole, name: string) =>
      Object.hasOwn(variables, name) ? `${variables[name]?.default}` : whole,
    )
    .replace(/\/$/, "");
}
