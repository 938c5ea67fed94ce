import type { Format } from "../format.js";
import { decodeForm } from "./decode.js";
import { writeForm } from "./write.js";

export const form = {
  encode: (value, { encoding }) => writeForm(value, encoding),
  decode: decodeForm,
} satisfies Format;
