// `specwire/generated/validation`: all that generated validators import.
export { equals, uniqueItems } from "./equality.js";
export { formats } from "./formats.js";
export { isMultiple, lengthOf } from "./measures.js";
export { remembered } from "./memory.js";
export { badName, fail, missing, type Report } from "./report.js";
export { anyOf, oneOf } from "./unions.js";
