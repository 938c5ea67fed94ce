import { type Preferences, parseAcceptCharset, parseAcceptEncoding, parseAcceptLanguage } from "./preferences.js";

/** The caller's preferences. Using one of them adds its header to the response's `Vary`. */
export interface Accepts {
  readonly mediaTypes: Preferences;
  readonly languages: Preferences;
  readonly charsets: Preferences;
  readonly encodings: Preferences;
}

export function acceptsOf(mediaTypes: () => Preferences, consult: (header: string) => string | undefined): Accepts {
  return {
    get mediaTypes() {
      return mediaTypes();
    },
    get languages() {
      return parseAcceptLanguage(consult("Accept-Language"));
    },
    get charsets() {
      return parseAcceptCharset(consult("Accept-Charset"));
    },
    get encodings() {
      return parseAcceptEncoding(consult("Accept-Encoding"));
    },
  };
}
