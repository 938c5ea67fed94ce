// https://spec.openapis.org/oas/v3.2.0#oauth-flows-object
import type { OAuthFlow } from "../reading/document.js";
import { isExtension, type MapView, type Reader } from "../reading/reader.js";

const FLOW_URLS = ["authorizationUrl", "deviceAuthorizationUrl", "tokenUrl", "refreshUrl"];
const SWAGGER_NAMES = new Map([
  ["application", "clientCredentials"],
  ["accessCode", "authorizationCode"],
]);

export function readFlows(scheme: MapView, reader: Reader): OAuthFlow[] {
  const read = (name: string, flow: MapView): OAuthFlow => {
    const scopes = flow.get("scopes");
    const names = scopes?.isList ? reader.texts(scopes) : reader.entries(scopes).map(({ key }) => key);
    return reader.made({ name, urls: readUrls(flow, FLOW_URLS), scopes: names }, flow.node);
  };
  // Swagger 2.0 has one flow, whose fields stand in the scheme.
  const only = scheme.text("flow");
  if (only !== undefined) return [read(SWAGGER_NAMES.get(only) ?? only, scheme)];
  return reader.entries(scheme.get("flows")).flatMap((entry) => {
    const flow = isExtension(entry) ? undefined : reader.map(entry);
    return flow ? read(entry.key, flow) : [];
  });
}

export function readUrls(object: MapView, fields: string[]): Record<string, string> {
  return Object.fromEntries(fields.map((field) => [field, object.text(field)]).filter(([, url]) => url !== undefined));
}
