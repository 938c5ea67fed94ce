// Bodies that are more than plain JSON. A client loads this folder when it first meets one.
export { decodeReply } from "./decode.js";
export { encodeRequest } from "./encode.js";
