import { closest } from "../../support/suggest.js";

/** A question that names the known word which a mistyped or shortened one probably stands for, if there is one. */
export function didYouMean(typed: string, known: readonly string[]): string | undefined {
  const meant = closest(typed, known) ?? known.find((name) => /\w{3}/.test(typed) && name.startsWith(typed));
  return meant && `Did you mean "${meant}"?`;
}
