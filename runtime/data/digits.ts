/** Whether a number gives these digits of an integer back. Past 2^53, most become those of a neighbour. */
export function survivesAsNumber(integer: string): boolean {
  const significant = (digits: string): string => digits.replace(/^-?0*|\./g, "").replace(/(?<!0)0*(?:e.*)?$/, "");
  return integer.length < 16 || significant(Number(integer).toExponential()) === significant(integer);
}
