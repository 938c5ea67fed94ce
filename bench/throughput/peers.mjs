// What the other servers have in common.
import { answers, workloads } from "./workloads.mjs";

export const CBOR = "application/cbor";

export async function cborEncoder() {
  const { Encoder } = await import("cbor-x");
  const encoder = new Encoder({ useRecords: false });
  return (value) => encoder.encode(value);
}

/** For the limit of a host: finds the response to a request among those prepared in advance. */
export async function preparedResponses() {
  const encode = await cborEncoder();
  const prepared = Object.entries(workloads).map(([workload, { url, accept, status }]) => {
    const bytes = Buffer.from(accept === CBOR ? encode(answers[workload]) : JSON.stringify(answers[workload]));
    return { url, accept, bytes, status, headers: { "content-type": accept, "content-length": `${bytes.length}` } };
  });
  return (url, accept) => prepared.find((response) => url.endsWith(response.url) && accept === response.accept);
}
