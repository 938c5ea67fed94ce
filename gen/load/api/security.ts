// https://spec.openapis.org/oas/v3.2.0#security-scheme-object
// Where a requirement is unclear, the reading that refuses more callers is taken.
import type { SecurityRequirement, SecurityScheme } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { MapView, Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { described } from "./context.js";
import { readFlows, readUrls } from "./oauth.js";

const UNKNOWN: SecurityScheme = { type: "apiKey", in: "header", name: "Authorization" };
const FALLBACK = "its security function is given the Authorization header";

export class Security {
  readonly schemes = new Map<string, SecurityScheme>();
  readonly #reader: Reader;
  readonly #namesById = new Map<string, string>();
  readonly #undefinedNames = new Set<string>();

  constructor(declared: Node | undefined, reader: Reader) {
    this.#reader = reader;
    for (const entry of reader.entries(declared)) this.#declare(entry.key, entry);
  }

  /** `undefined` if the node is absent, so that the document's requirements apply. */
  requirements(at: Node | undefined): SecurityRequirement[] | undefined {
    const reader = this.#reader;
    if (!reader.follow(at)) return undefined;
    return reader.list(at).map((item) => {
      if (typeof item.value === "string") {
        reader.converted(item, { [item.value]: [] });
        return [{ scheme: this.#nameOf(item.value, item), scopes: [] }];
      }
      if (!item.isMap) {
        const remedy = 'Write a map from scheme to scopes, or "{}" to admit callers with no credential.';
        reader.problems.fail(item, "invalid-security", "This is not a security requirement", remedy);
        return [];
      }
      return reader
        .entries(item)
        .map((entry) => ({ scheme: this.#nameOf(entry.key, entry), scopes: reader.texts(entry) }));
    });
  }

  #nameOf(written: string, at: Node): string {
    if (this.schemes.has(written) && !this.#undefinedNames.has(written)) return written;
    // 3.2 may name a scheme by a URI.
    const target = /[#/]/.test(written) ? this.#reader.references.find(written, at) : undefined;
    if (target)
      return (
        this.#namesById.get(target.id) ??
        this.#declare(this.schemes.has(target.key) ? written : target.key || written, target)
      );
    const message = `The security scheme ${quote(written)} is not defined; it is still required, and ${FALLBACK}`;
    this.#reader.problems.warn(at, "undefined-security-scheme", message, "Define it, or correct its name.");
    this.#undefinedNames.add(written);
    this.schemes.set(written, UNKNOWN);
    return written;
  }

  #declare(name: string, at: Node): string {
    const object = this.#reader.object(at);
    const scheme = object && readScheme(object, this.#reader);
    if (!scheme) {
      const remedy =
        'Give it a "type" of apiKey (with "in" and "name"), http (with "scheme"), oauth2, openIdConnect or mutualTLS.';
      this.#reader.problems.warn(
        at,
        "invalid-security-scheme",
        `The security scheme ${quote(name)} is incomplete; ${FALLBACK}`,
        remedy,
      );
    }
    this.schemes.set(name, this.#reader.made({ ...(object && described(object)), ...(scheme ?? UNKNOWN) }, at));
    this.#namesById.set(at.id, name);
    return name;
  }
}

function readScheme(object: MapView, reader: Reader): SecurityScheme | undefined {
  const type = object.text("type")?.toLowerCase();
  if (type === "basic" || type === "bearer") return { type: "http", scheme: type };
  if (type === "http") {
    const spelling = object.text("scheme")?.trim() ?? "";
    return /^[\w.+-]+$/.test(spelling) ? { type, scheme: spelling.toLowerCase(), spelling } : undefined;
  }
  if (type === "oauth2" || type === "openidconnect") {
    const urls = readUrls(object, ["openIdConnectUrl", "oauth2MetadataUrl"]);
    return { type: type === "oauth2" ? type : "openIdConnect", flows: readFlows(object, reader), urls };
  }
  if (type === "apikey") {
    const location = (["header", "query", "cookie"] as const).find(
      (known) => known === object.text("in")?.toLowerCase(),
    );
    const name = object.text("name");
    return location && name ? { type: "apiKey", in: location, name } : undefined;
  }
  return type === "mutualtls" ? { type: "mutualTLS" } : undefined;
}
