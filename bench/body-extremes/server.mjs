// Answers the requests that its parent process hands it, and reports what each cost.
import { toFetch } from "../../dist/runtime/server/hosts/fetch.js";
import { cpuTime } from "../body-formats.mjs";
import { hasFields, isSequence, MEDIA_TYPES, OPERATIONS } from "./api.mjs";

const { createApi } = await import(process.argv[2]);
let current;

async function handler({ body }) {
  const { input, output } = current;
  let items = hasFields(input) ? body.items : body;
  if (isSequence(input)) {
    items = [];
    for await (const item of body) if (output) items.push(input === "event-stream" ? item.data : item);
  }
  if (!output) return { status: 204 };
  if (output === "event-stream") return { status: 200, body: items.map((data) => ({ data })) };
  return { status: 200, body: hasFields(output) ? { items } : items };
}

const handlers = Object.fromEntries(Object.keys(OPERATIONS).map((name) => [name, handler]));
const answer = toFetch(createApi({ handlers, onError() {} }));

async function ask({ operation, input, output }, body) {
  const headers = { "content-type": `${MEDIA_TYPES[input]}; boundary=cut`, accept: MEDIA_TYPES[output ?? "json"] };
  const response = await answer(new Request(`http://localhost/${operation}`, { method: "POST", headers, body }));
  let replySize = 0;
  try {
    for await (const chunk of response.body ?? []) replySize += chunk.length;
  } catch {
    return { status: "cut short", replySize };
  }
  return { status: response.status, replySize };
}

process.on("message", async ({ recipe, body, times }) => {
  current = recipe;
  globalThis.gc();
  let outcome;
  const time = await cpuTime(async () => {
    for (let done = 0; done < times; done++) outcome = await ask(recipe, body);
  });
  process.send({ ...outcome, time: time / times, peak: process.resourceUsage().maxRSS / 1024 });
});
process.send("ready");
