// For the webhooks of generated servers alone. Committed code imports these names, so none may be removed or change its
// meaning. Apart from those of webhooks/, they are what the client's descriptors refer to.

export { chooseType } from "./client/bodies/choose-type.js";
export { readItems } from "./client/bodies/items.js";
export { multipartItems, writeMultipartStream } from "./client/bodies/multipart-items.js";
export { exactJson, outgoing } from "./client/bodies/outgoing.js";
export {
  readAsIs,
  readDownload,
  readMultipartBody,
  readShapedJson,
  readString,
  readValue,
} from "./client/bodies/read.js";
export { writeAsIs, writeItems, writeShapedJson, writeValue } from "./client/bodies/write.js";
export { writeFormBody, writeMultipartBody, writeShapedFormBody } from "./client/bodies/write-forms.js";
export { anyTypes } from "./client/content.js";
export { basic, bearer } from "./client/credentials.js";
export * from "./client/header-readers.js";
export { addIdempotencyKey } from "./client/idempotency.js";
export { readJson } from "./client/reply-body.js";
export type {
  Failure,
  FailureStatus,
  FailureStatusExcept,
  Statuses,
  Success,
  SuccessStatus,
  SuccessStatusExcept,
  UndeclaredFailure,
} from "./client/result.js";
export { withBase64, writeForm } from "./formats/form/write.js";
export { asHttpDate } from "./http/date.js";
export * from "./http/styles/escapes.js";
export { deepObject, emptyListAsText, form, simple } from "./http/styles/write.js";
export * from "./http/styles/write-rare.js";
export * from "./http/styles/write-scalar.js";
export type * from "./webhooks/message/message.js";
export type * from "./webhooks/send/options.js";
export { bindWebhooks, type WebhookDefinition } from "./webhooks/send/sender.js";
