import type { Codec, Options } from "./options.js";

/** A media type in lower case, without its parameters. */
export function essenceOf(mediaType: string): string {
  return mediaType.replace(/\s*;.*/, "").toLowerCase();
}

export function isJson(essence: string): boolean {
  return /[/+](x-)?json$/.test(essence);
}

/** `wish`, if it names one of the declared types or a range leaves that open. */
export function ifDeclared(wish: string | undefined, declared: readonly string[] = []): string | undefined {
  const fits = (type: string): boolean | undefined =>
    wish?.includes("*") || wish?.toLowerCase().includes(essenceOf(type).replace(/\*.*/, ""));
  return declared.some(fits) ? wish : undefined;
}

/** The caller's own codec for one direction of a type, the most specific first. */
export function customCodec({ codecs }: Options, essence: string, direction: keyof Codec): Codec | undefined {
  return (
    codecs && [essence, essence.replace(/\/.*/, "/*"), "*/*"].map((key) => codecs[key]).find((it) => it?.[direction])
  );
}
