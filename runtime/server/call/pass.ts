import type { Reply } from "./api-types.js";

// A property, not an identity, so that it survives middleware that copies the reply, and a second copy of this module.
const PASS = Symbol.for("specwire.pass");

export function passReply(): Reply {
  return { status: 404, [PASS]: true } as Reply;
}

export function isPass(reply: Reply | undefined): boolean {
  return reply?.status === 404 && PASS in reply;
}
