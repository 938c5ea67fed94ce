import type { OperationDefinition } from "../../definition.js";
import { Router } from "../routing/router.js";
import { segmentsOf, variablesOf } from "../routing/segment.js";
import type { Endpoint } from "./endpoint.js";

export function routerOf(endpoints: readonly Endpoint[]): Router<Endpoint> {
  const router = new Router<Endpoint>();
  const keyOf = (method: string, path: string): string => `${method} ${segmentsOf(path).join("/")}`;
  const declared = new Set(endpoints.map(({ route }) => keyOf(route.method, route.path)));
  for (const endpoint of endpoints) {
    const { method, path, wildcard = false } = endpoint.definition;
    router.add(method, path, wildcard, endpoint);
    if (!wildcard || !wildcardMayBeEmpty(endpoint.definition)) continue;
    const withoutWildcard = path.slice(0, path.lastIndexOf("{"));
    if (!declared.has(keyOf(method, withoutWildcard))) router.add(method, withoutWildcard, false, endpoint);
  }
  return router;
}

function wildcardMayBeEmpty({ path, parameters = [] }: OperationDefinition): boolean {
  const name = variablesOf(path).at(-1);
  const wildcard = parameters.find((parameter) => parameter.in === "path" && parameter.name === name);
  return wildcard?.validate?.("") ?? true;
}
