/** Joins two values of `Vary`, naming each header once. */
export function mergeVary(one: string, other: string): string {
  const names = `${one},${other}`.split(",").map((name) => name.trim());
  return names.includes("*")
    ? "*"
    : [...new Map(names.filter(Boolean).map((name) => [name.toLowerCase(), name])).values()].join(", ");
}
