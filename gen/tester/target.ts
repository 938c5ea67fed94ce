// The server under test, and what the user adds to each request. All of that is treated as secret.
import type { SecurityScheme } from "../load/reading/document.js";

/** A request as the document describes it, with nothing of the user's in it. */
export interface Written {
  method: string;
  /** The path and the query, which follow the target's URL. */
  url: string;
  headers: [name: string, value: string][];
  body: Uint8Array | undefined;
  /** It goes without the user's credentials. */
  anonymous: boolean;
}

export interface Secret {
  in: "header" | "query";
  /** In lower case for a header. */
  name: string;
  value: string;
}

/** A shorter text would be found inside ordinary words and numbers. */
const SHORTEST_SECRET = 6;

export class Target {
  /** With no final slash. */
  readonly url: string;
  readonly #secrets: readonly Secret[];
  readonly #schemes: readonly SecurityScheme[];
  readonly #hidden = new Set<string>();

  constructor(url: URL, secrets: readonly Secret[], schemes: Iterable<SecurityScheme>) {
    this.url = url.origin + url.pathname.replace(/\/+$/, "");
    this.#secrets = secrets;
    this.#schemes = [...schemes];
    // A server may repeat the token without its scheme, or one cookie of several.
    for (const { value } of secrets)
      for (const text of [value, ...value.split(/(?:^|;)\s*[^\s=]+[ =]/)]) this.hide(text);
  }

  /** Whether the user has given this, or it carries a credential. Either way, no value is made for it. */
  supplies(place: string, name: string): boolean {
    const isGiven = this.#secrets.some((secret) =>
      place === "cookie"
        ? secret.name === "cookie" && secret.value.split(/;\s*/).some((pair) => pair.startsWith(`${name}=`))
        : secret.in === place && secret.name === name,
    );
    return isGiven || this.#isApiKey(place, name);
  }

  #secretsFor({ anonymous }: Written): Secret[] {
    const isCredential = ({ in: place, name }: Secret): boolean =>
      place === "query" || name === "authorization" || name === "cookie" || this.#isApiKey(place, name);
    return this.#secrets.filter((secret) => !(anonymous && isCredential(secret)));
  }

  /** The URL and the headers to send. `spell` gives what stands for a secret, by default its value. */
  complete(written: Written, spell = spellValue): { url: string; headers: Map<string, string> } {
    let url = this.url + written.url;
    const headers = new Map(written.headers);
    for (const secret of this.#secretsFor(written)) {
      const cookies = secret.name === "cookie" ? headers.get("cookie") : undefined;
      if (secret.in === "header") headers.set(secret.name, spell(secret) + (cookies ? `; ${cookies}` : ""));
      else url += `${url.includes("?") ? "&" : "?"}${encodeURIComponent(secret.name)}=${spell(secret)}`;
    }
    return { url, headers };
  }

  hide(text: string): void {
    if (text.length >= SHORTEST_SECRET) this.#hidden.add(text).add(encodeURIComponent(text));
  }

  redact(text: string): string {
    const longestFirst = [...this.#hidden].sort((one, other) => other.length - one.length);
    return longestFirst.reduce((redacted, secret) => redacted.replaceAll(secret, "REDACTED"), text);
  }

  #isApiKey(place: string, name: string): boolean {
    return this.#schemes.some(
      (scheme) => scheme.type === "apiKey" && scheme.in === place && scheme.name.toLowerCase() === name.toLowerCase(),
    );
  }
}

function spellValue({ in: place, value }: Secret): string {
  return place === "query" ? encodeURIComponent(value) : value;
}
