import { HttpError } from "../../http/http-error.js";
import type { Call } from "./call.js";
import { detach } from "./maybe-async.js";

/** Tells of a failure that can no longer change the response. */
export function report(call: Call, error: unknown): void {
  if (call.isAbort(error)) return;
  const { options } = call.settings;
  if (options.onError)
    detach(
      () => options.onError?.(error, call.request),
      (failure) => log(call, failure),
    );
  else if (!(error instanceof HttpError)) log(call, error);
}

/** The operation is named in place of the URL, which may hold a credential. */
export function log(call: Call, error: unknown): void {
  console.error("specwire: %s failed:", call.route?.name ?? "a request", error);
}
