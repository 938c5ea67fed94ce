import type { Point } from "./api/index.js";

/** A point as two big-endian 32-bit integers. The same object serves the server and the client. */
export const pointCodec = {
  encode({ x, y }: Point): Uint8Array {
    const view = new DataView(new ArrayBuffer(8));
    view.setInt32(0, x);
    view.setInt32(4, y);
    return new Uint8Array(view.buffer);
  },
  decode(bytes: Uint8Array): Point {
    if (bytes.length !== 8) throw new RangeError("A point has eight bytes");
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    return { x: view.getInt32(0), y: view.getInt32(4) };
  },
};
