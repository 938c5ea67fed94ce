import type { Api } from "../../model/api.js";
import { opposite } from "../../model/webhooks.js";
import { type MessageTypes, typesOfApi } from "./index.js";

/** The types for the operations of `receiversApi(api)`, under the names that the API's own schemas have. */
export function receiversTypes(api: Api): MessageTypes {
  const types = typesOfApi(api);
  return {
    content: (content, { direction, side }) => types.content(content, { direction: opposite(direction), side }),
    parameters: (operation, location, side) => types.parameters(operation, location, side, "response"),
    responseHeaders: (headers, side) => types.responseHeaders(headers, side, "request"),
  };
}
