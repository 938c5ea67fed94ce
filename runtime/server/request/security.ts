import { type Fields, setField } from "../../data/record.js";
import type { OperationDefinition, SchemeDefinition } from "../../definition.js";
import { callerError, HttpError } from "../../http/http-error.js";
import type { MaybePromise, SecurityFunction } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { drive, type Steps } from "../call/maybe-async.js";
import { type Credential, challengeOf, credentialOf, MALFORMED } from "./credentials.js";

interface Check {
  readonly name: string;
  readonly scheme: SchemeDefinition | undefined;
  readonly scopes: readonly string[];
  readonly verify: SecurityFunction<Credential> | undefined;
}

export function authenticator(
  { security = [] }: OperationDefinition,
  schemes: Readonly<Record<string, SchemeDefinition>>,
  verifierOf: (scheme: string) => SecurityFunction<Credential> | undefined,
): ((call: Call) => MaybePromise<void>) | undefined {
  const requirements = security
    .filter((requirement) => requirement.length > 0)
    .map((requirement) =>
      requirement.map(({ scheme: name, scopes }): Check => {
        const scheme = Object.hasOwn(schemes, name) ? schemes[name] : undefined;
        return { name, scheme, scopes: Object.freeze([...scopes]), verify: verifierOf(name) };
      }),
    );
  if (requirements.length === 0) return undefined;
  const isOptional = requirements.length < security.length;
  return (call) => drive(authenticate(call, requirements, isOptional));
}

function* authenticate(call: Call, requirements: Check[][], isOptional: boolean): Steps {
  const refused: Check[] = [];
  const lacking: Check[] = [];
  let thrown: HttpError | undefined;

  for (const checks of requirements) {
    const credentials = checks.map(({ scheme }) => scheme && credentialOf(scheme, call));
    const absent = checks.filter((_, index) => credentials[index] === undefined);
    if (absent.length > 0) {
      if (checks.some(({ scheme }, index) => credentials[index] !== undefined && scheme?.type !== "mutualTLS"))
        lacking.push(...absent);
      continue;
    }
    try {
      const failed = yield* verifyAll(call, checks, credentials);
      if (!failed) return;
      // mutualTLS has no credential to look for, so a refusal may only mean that no certificate was presented.
      if (failed.scheme?.type !== "mutualTLS" || checks.length > 1) refused.push(failed);
    } catch (error) {
      // Another requirement may still admit a caller whom this one forbids.
      if (!(error instanceof HttpError)) throw error;
      thrown ??= error;
    }
  }

  if (thrown && thrown.status !== 401) throw thrown;
  if (isOptional && !thrown && refused.length + lacking.length === 0) return;
  throw unauthorized(requirements, refused, lacking, thrown);
}

/** Gives the check that failed. Principals are stored only when all have passed. */
function* verifyAll(
  call: Call,
  checks: Check[],
  credentials: (Credential | typeof MALFORMED | undefined)[],
): Steps<Check | undefined> {
  const auth: Fields = {};
  for (const [index, check] of checks.entries()) {
    const { name, scopes, verify } = check;
    const credential = credentials[index];
    const principal =
      credential !== undefined &&
      credential !== MALFORMED &&
      (yield verify?.(credential, { scopes, request: call.request }));
    if (!principal) return check;
    setField(auth, name, principal);
  }
  call.request.auth = auth;
  return undefined;
}

function unauthorized(
  requirements: Check[][],
  refused: Check[],
  lacking: Check[],
  thrown: HttpError | undefined,
): HttpError {
  const namesOf = (checks: Check[]): string => [...new Set(checks.map(({ name }) => name))].join(" and ");
  const needed = lacking.length > 0 ? namesOf(lacking) : requirements.map(namesOf).join(", or ");
  const detail =
    refused.length > 0 ? `The credential for ${namesOf(refused)} was refused` : `A credential is needed for ${needed}`;
  const challenges = requirements
    .flat()
    .flatMap((check) => (check.scheme ? challengeOf(check.scheme, refused.includes(check)) : []));
  const headers = { "www-authenticate": [...new Set(challenges)].join(", ") || undefined, ...thrown?.headers };
  return callerError(401, thrown?.message ?? detail, {
    headers,
    ...(thrown && { members: thrown.members, cause: thrown }),
  });
}
