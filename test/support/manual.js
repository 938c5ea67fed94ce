import { readFileSync } from "node:fs";

/** The `ts` samples under a heading of docs/hosts.md, so that tests run what the manual shows. */
export function hostSamples(heading) {
  const sections = readFileSync(new URL("../../docs/hosts.md", import.meta.url), "utf8").split(/^## /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);
}
