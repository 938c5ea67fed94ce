// For generated servers alone. Committed code imports these names, so none may be removed or change its meaning.
export { buildApi } from "./build-api.js";
export type { ApiDefinition, OperationDefinition } from "./definition.js";
export type * from "./typed.js";
export type { CommonOptions, MaybePromise } from "./types.js";
export { getField } from "./values/record.js";
export type { Shape, SingleShape } from "./values/shape.js";
export { key } from "./writers/key.js";
export { branchOf, isFields, type Writer } from "./writers/writer.js";
