export type { Limits } from "./codecs/format.js";
export { type FieldError, HttpError, type HttpErrorOptions } from "./http-error.js";
export { type Local, local } from "./local.js";
export type { Accepts } from "./negotiation/accepts.js";
export {
  type Preferences,
  parseAccept,
  parseAcceptCharset,
  parseAcceptEncoding,
  parseAcceptLanguage,
} from "./negotiation/preferences.js";
export { accepted, badRequest, created, gone, noContent, notFound, ok } from "./replies.js";
export type { PrincipalsOf } from "./typed.js";
export type {
  Api,
  ApiRequest,
  BasicCredential,
  Codec,
  CodecContext,
  FailedRequest,
  FinishedRequest,
  Middleware,
  NegotiationOptions,
  Reply,
  RequestContext,
  Route,
  ScopedMiddleware,
  SecurityContext,
} from "./types.js";
