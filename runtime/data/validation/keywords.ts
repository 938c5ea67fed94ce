// `specwire/generated/validation`: all that generated validators import.
export { equals, uniqueItems } from "./equality.js";
export { formats, hasFormat } from "./formats.js";
export { countValid, isMultiple, isObject, lengthOf, matches } from "./measures.js";
export { remembered } from "./remembered.js";
export { badName, fail, missing, type Report } from "./report.js";
export { anyOf, oneOf } from "./unions.js";
