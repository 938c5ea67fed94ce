import { readMultipart } from "./multipart/read.js";
import { writeMultipart } from "./multipart/write.js";

/** Unlike other formats, it chooses its own Content-Type, and holds files. */
export const multipart = { write: writeMultipart, read: readMultipart };
