/** The unsigned integer in `size` bytes, most significant first. Past 2^53 it is rounded. */
export function readUnsigned(bytes: Uint8Array, start: number, size: number): number {
  let value = 0;
  for (let at = start; at < start + size; at++) value = value * 256 + (bytes[at] as number);
  return value;
}
