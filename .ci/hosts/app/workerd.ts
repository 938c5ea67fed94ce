import { fetch } from "./fetch.ts";

export default { fetch };
