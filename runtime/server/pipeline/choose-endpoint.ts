// Some documents give several operations one method and path, under keys such as `/items?action=copy` or
// `/token#refresh`. These choose among them by what the request holds.

import { isRecord } from "../../data/record.js";
import { formDecode, leniently } from "../../http/styles/pairs.js";
import { declares } from "../../http/styles/read.js";
import { Call } from "../call/call.js";
import { holdBody } from "../request/body-bytes.js";
import type { Endpoint } from "./endpoint.js";

/**
 * The best of the operations, by the query in the path key and then by parameters and Content-Type. It gives several
 * where only the body can tell them apart.
 */
export function candidatesAmong(endpoints: readonly Endpoint[], call: Call): readonly Endpoint[] {
  if (endpoints.length === 1 && !endpoints[0]?.definition.fixedQuery) return endpoints;
  const ranked = endpoints
    .filter((endpoint) => carriesFixedQuery(endpoint, call))
    .map((endpoint) => ({ endpoint, fixed: endpoint.definition.fixedQuery?.length ?? 0, fit: fitOf(endpoint, call) }))
    .sort((one, other) => other.fixed - one.fixed || other.fit - one.fit);
  const [best] = ranked;
  const viable = ranked.filter(
    ({ endpoint, fixed, fit }) => fixed === best?.fixed && fit > 0 && readsWholeBody(endpoint),
  );
  return (viable[0] === best && call.exchange.hasBody() ? viable : ranked.slice(0, 1)).map(({ endpoint }) => endpoint);
}

/** Among those that accept the body, the one that declares most of its properties. */
export async function chooseByBody(call: Call, first: Endpoint, candidates: readonly Endpoint[]): Promise<Endpoint> {
  if (!call.exchange.consumedBody()) await holdBody(call.exchange, first.limits.body);
  let best = { endpoint: first, declared: -1 };
  for (const endpoint of candidates) {
    const trial = trialOf(call);
    try {
      const body = await endpoint.body?.readerFor(trial)?.(trial);
      const shapes = endpoint.definition.body?.content.map(({ shape }) => shape) ?? [];
      const declared = Object.keys(isRecord(body) ? body : {}).filter((name) =>
        shapes.some((shape) => declares(shape, name)),
      ).length;
      if (declared > best.declared) best = { endpoint, declared };
    } catch {
      // If every operation refuses the body, the first one is chosen, and reports why.
    }
  }
  return best.endpoint;
}

function carriesFixedQuery({ definition }: Endpoint, { query }: Call): boolean {
  return (definition.fixedQuery ?? []).every(([name, value]) =>
    query.get(name)?.some((sent) => value === "" || leniently(formDecode, sent) === value),
  );
}

function readsWholeBody({ definition }: Endpoint): boolean {
  return definition.body?.content.every(({ kind, format }) => kind === undefined && format !== "multipart") ?? false;
}

/** 0 where the operation would refuse the request. Otherwise it grows with each required parameter, and with a body. */
function fitOf(endpoint: Endpoint, call: Call): number {
  const trial = trialOf(call);
  try {
    const readsBody = endpoint.body?.readerFor(trial) !== undefined;
    endpoint.readParameters(trial);
    if (!call.exchange.hasBody() && endpoint.definition.body?.required) return 0;
    return 1 + Number(readsBody) + (endpoint.definition.parameters?.filter(({ required }) => required).length ?? 0);
  } catch {
    return 0;
  }
}

/** A copy of the call, so that trying one operation leaves no parameters behind for the next. */
function trialOf({ exchange, settings, path, queryText, pathValues }: Call): Call {
  const trial = new Call(exchange, settings, path, queryText);
  trial.pathValues.push(...pathValues);
  return trial;
}
