import { Call } from "../pipeline/call.js";
import type { Endpoint } from "../pipeline/endpoint.js";
import { formDecode, leniently } from "../styles/pairs.js";

/**
 * Chooses among operations that share a method and a path, as some documents have it: by the query in their path
 * keys, then by which of them can take the request, then by the document's order.
 */
export function chooseEndpoint(endpoints: readonly Endpoint[], call: Call): Endpoint | undefined {
  if (endpoints.length === 1 && !endpoints[0]?.definition.fixedQuery) return endpoints[0];
  const ranked = endpoints
    .filter((endpoint) => carriesFixedQuery(endpoint, call))
    .map((endpoint) => ({ endpoint, fixed: endpoint.definition.fixedQuery?.length ?? 0, fit: fitOf(endpoint, call) }));
  return ranked.sort((one, other) => other.fixed - one.fixed || other.fit - one.fit)[0]?.endpoint;
}

function carriesFixedQuery({ definition }: Endpoint, { query }: Call): boolean {
  return (definition.fixedQuery ?? []).every(([name, value]) =>
    query.get(name)?.some((sent) => value === "" || leniently(formDecode, sent) === value),
  );
}

/** 0 for an operation that would refuse the request; otherwise the more it demands, the better it fits. */
function fitOf(endpoint: Endpoint, { exchange, settings, path, queryText, pathValues }: Call): number {
  const trial = new Call(exchange, settings, path, queryText);
  trial.pathValues.push(...pathValues);
  try {
    const readsBody = endpoint.body?.readerFor(trial) !== undefined;
    endpoint.readParameters(trial);
    return 1 + Number(readsBody) + (endpoint.definition.parameters?.filter(({ required }) => required).length ?? 0);
  } catch {
    return 0;
  }
}
