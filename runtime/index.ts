export type { Limits } from "./data/limits.js";
export type { Accepts } from "./http/accept/accepts.js";
export {
  type Preferences,
  parseAccept,
  parseAcceptCharset,
  parseAcceptEncoding,
  parseAcceptLanguage,
} from "./http/accept/preferences.js";
export { type FieldError, HttpError, type HttpErrorOptions } from "./http/http-error.js";
export type {
  Api,
  ApiRequest,
  BasicCredential,
  Codec,
  CodecContext,
  FailedRequest,
  FinishedRequest,
  HostTypes,
  Middleware,
  NegotiationOptions,
  Reply,
  RequestContext,
  Route,
  ScopedMiddleware,
  SecurityContext,
} from "./server/call/api-types.js";
export { type Local, local } from "./server/call/local.js";
export type { PrincipalsOf } from "./server/handlers/operation-types.js";
export {
  accepted,
  badRequest,
  conflict,
  created,
  forbidden,
  gone,
  noContent,
  notFound,
  ok,
  pass,
  unauthorized,
  unprocessableContent,
} from "./server/handlers/reply-helpers.js";
export { testRequest } from "./server/handlers/test-request.js";
