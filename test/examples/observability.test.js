import { SpanStatusCode } from "@opentelemetry/api";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { observe } from "../../examples/observability/observe.js";
import { eventually, generateFrom, integer, param, send } from "../support/operations.js";
import { serve } from "../support/server.js";

test("every request gives a span and a log line", async () => {
  const exporter = new InMemorySpanExporter();
  const tracer = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).getTracer("test");
  const lines = [];
  const createApi = await generateFrom({
    getBook: { route: "GET /books/{id}", parameters: [param("path", "id", integer)] },
  });
  const getBook = () => Promise.reject(new Error("The database is down"));
  const url = await serve(
    createApi({
      handlers: { getBook },
      onError() {},
      onFinish: observe(tracer, (line) => lines.push(JSON.parse(line))),
    }),
  );
  for (const path of ["/books/1", "/books/x", "/nowhere"]) await send(url, `GET ${path}`);

  await eventually(() =>
    expect(
      exporter
        .getFinishedSpans()
        .map(({ name, status, attributes, events }) => [
          name,
          attributes["http.response.status_code"],
          status.code,
          events.length,
        ]),
    ).toEqual([
      ["GET /books/{id}", 500, SpanStatusCode.ERROR, 1],
      ["GET /books/{id}", 400, SpanStatusCode.UNSET, 0],
      ["GET", 404, SpanStatusCode.UNSET, 0],
    ]),
  );
  expect(lines).toMatchObject([
    { operation: "getBook", route: "/books/{id}", status: 500 },
    { status: 400 },
    { status: 404 },
  ]);
});
