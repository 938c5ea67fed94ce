/** The member of a call's arguments that holds the parameters of each location. */
export const GROUPS = {
  path: "path",
  query: "query",
  querystring: "query",
  header: "headers",
  cookie: "cookies",
} as const;
