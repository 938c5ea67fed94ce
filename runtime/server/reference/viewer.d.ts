/** Written by scripts/bundle-viewer.js. */
declare module "#viewer" {
  /** The text of each of Swagger UI's files that the page needs. */
  export const files: Readonly<Record<"swagger-ui-bundle.js" | "swagger-ui.css" | "oauth2-redirect.js", string>>;
}
