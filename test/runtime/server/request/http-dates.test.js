import { generateFrom, gives, JSON_, param, send, string } from "../../../support/operations.js";
import { serve } from "../../../support/server.js";

const dateTime = { type: "string", format: "date-time" };
const schemas = { "if-modified-since": dateTime, date: dateTime, "x-when": dateTime, "if-unmodified-since": string };
const parameters = Object.entries(schemas).map(([name, schema]) => param("header", name, schema));
const createApi = await generateFrom({ read: { route: "GET /a", parameters, responses: { 200: gives({}, JSON_) } } });
const url = await serve(createApi());
const [HTTP, ISO] = ["Sun, 09 Sep 2001 01:46:40 GMT", "2001-09-09T01:46:40.000Z"];

test.each([
  ["if-modified-since", HTTP, ISO],
  ["if-modified-since", "Sun Sep  9 01:46:40 2001", ISO],
  ["if-modified-since", ISO, ISO],
  ["if-modified-since", "yesterday", undefined],
  ["if-unmodified-since", HTTP, HTTP],
  ["date", HTTP, ISO],
  ["date", "yesterday", 400],
  ["x-when", HTTP, 400],
])("%s: %s is read as %s", async (name, text, expected) => {
  const { status, json } = await send(url, "GET /a", { headers: { [name]: text } });
  expect(status === 200 ? json.headers[name] : status).toBe(expected);
});
