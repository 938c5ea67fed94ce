import { once } from "node:events";
import type { AddressInfo } from "node:net";
import express, { type RequestHandler } from "express";

/** Serves an API on Express for as long as `use` takes. */
export async function serve(api: RequestHandler, use: (baseUrl: string) => Promise<void>): Promise<void> {
  const server = express().use("/v1", api).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`);
  } finally {
    server.close();
  }
}
