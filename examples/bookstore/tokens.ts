import { randomBytes } from "node:crypto";
import { jwtVerify, SignJWT } from "jose";
import { HttpError, type SecurityContext } from "specwire";

declare module "./api/index.js" {
  /** Gives `auth.bearer` its type in every handler. */
  interface Principals {
    bearer: Staff;
  }
}

interface Staff {
  subject: string;
}

// A real shop would check its identity provider's keys, with `createRemoteJWKSet`.
const secret = process.env.TOKEN_SECRET ? Buffer.from(process.env.TOKEN_SECRET) : randomBytes(32);
const audience = "bookstore";

export function issueToken(subject: string, scope: string): Promise<string> {
  return new SignJWT({ sub: subject, aud: audience, scope })
    .setProtectedHeader({ alg: "HS256" })
    .setExpirationTime("8h")
    .sign(secret);
}

/** A token that is forged or expired gives a 401, and one that lacks a scope a 403. */
export async function checkToken(token: string, { scopes }: SecurityContext): Promise<Staff | undefined> {
  const verified = await jwtVerify(token, secret, { audience, algorithms: ["HS256"] }).catch(() => undefined);
  if (!verified?.payload.sub) return undefined;
  const granted = String(verified.payload.scope).split(" ");
  const lacking = scopes.filter((scope) => !granted.includes(scope));
  if (lacking.length > 0) throw new HttpError(403, `The token lacks the scope ${lacking.join(" ")}`);
  return { subject: verified.payload.sub };
}
