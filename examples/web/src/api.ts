import type { ClientOptions } from "./client";

export const api = { baseUrl: "/api" } satisfies ClientOptions;
