export { api } from "../../../handlers.ts";
