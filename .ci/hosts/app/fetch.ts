import { toFetch } from "specwire/fetch";
import { api } from "./handlers.ts";

export const fetch = toFetch(api);
