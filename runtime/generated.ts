// For generated servers alone. Committed code imports these names, so none may be removed or change its meaning.

export { branchOf } from "./data/branch.js";
export { getField } from "./data/record.js";
export type { Shape, SingleShape } from "./data/shape.js";
export type { ApiDefinition, OperationDefinition } from "./definition.js";
export { key } from "./formats/writers/key.js";
export { isFields, type Writer } from "./formats/writers/writer.js";
export type { CommonOptions, MaybePromise } from "./server/call/api-types.js";
export type * from "./server/handlers/operation-types.js";
export { buildApi } from "./server/pipeline/build-api.js";
