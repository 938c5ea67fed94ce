/**
 * The bytes that a `Range` header asks for (RFC 9110, section 14.1.2), with `end` past the last of them. Where none of
 * them exists, `start` is not below `end`. Several ranges, another unit and malformed text are ignored, as HTTP allows.
 */
export function parseByteRange(header: string, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header.trim()) ?? [];
  if (size === 0 || (!first && !last)) return undefined;
  if (!first) return { start: Math.max(size - Number(last), 0), end: size };
  if (!last) return { start: Number(first), end: size };
  return Number(last) < Number(first) ? undefined : { start: Number(first), end: Math.min(Number(last) + 1, size) };
}
