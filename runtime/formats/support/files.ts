/** A `File` can be read only asynchronously, so no encoder of values can write one. */
export function refuseFile(value: unknown, format: string): void {
  if (value instanceof Blob) throw new TypeError(`${format} cannot carry a file; give its bytes as a Uint8Array`);
}
