import type { Format } from "../format.js";
import { withinFieldLimits } from "../support/field-limits.js";
import { decodeForm } from "./decode.js";
import { writeForm } from "./write.js";

export const form = {
  encode: (value, { encoding }) => writeForm(withinFieldLimits(value, "A form"), encoding),
  decode: decodeForm,
} satisfies Format;
