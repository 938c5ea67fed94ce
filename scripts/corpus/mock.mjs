import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { accepts } from "../../dist/gen/emit/validators/judge.js";
import { essenceOf } from "../../dist/gen/model/content.js";
import { jsonView } from "../../dist/runtime/data/json-view.js";
import { describeResult } from "./requests.mjs";

const COMMAND = fileURLToPath(new URL("../../dist/gen/cli/main.js", import.meta.url));

/** Runs `specwire mock` for as long as `use` needs its URL. */
export async function withMock(document, use) {
  const mock = spawn(process.execPath, [COMMAND, "mock", document, "--port", "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const url = await new Promise((resolve, reject) => {
      createInterface(mock.stdout).once("line", (line) => resolve(/http:\S+/.exec(line)?.[0]));
      mock.once("exit", () => reject(new Error("specwire mock did not start")));
    });
    return await use(url);
  } finally {
    mock.kill();
  }
}

/** Describes each operation whose mocked reply its own schema does not accept. */
export async function faultsOfMock(api, url, calls) {
  const judge = (schema, value) => accepts(api.resolve(schema, "response"), value);
  const faults = [];
  for (const { operation, senders } of calls) {
    const fault = await senders[0](url)
      .then((result) => faultOfReply(result, operation, judge))
      .catch(String);
    if (fault) faults.push(`${operation.name}: ${fault}`);
  }
  return faults;
}

async function faultOfReply(result, { method, responses }, judge) {
  const { status, mediaType, body } = result;
  const response = responses.find((each) =>
    [`${status}`, `${Math.floor(status / 100)}XX`, "default"].includes(each.status),
  );
  const isRefusal = status >= 400 && responses.some((each) => !/^[45]/.test(each.status));
  if (!response || isRefusal) return describeResult(result);
  if (response.content.length === 0 || method === "HEAD" || status === 204 || status === 304) return undefined;
  const content = response.content.find(
    (each) => essenceOf(each.mediaType) === mediaType || each.mediaType.includes("*"),
  );
  if (!content) return `${mediaType} is not declared`;
  if (content.kind === "binary") return void (await new Response(body).arrayBuffer());
  const values = [];
  if (content.kind === "stream") for await (const item of body) values.push(item);
  else values.push(body);
  const isValid =
    values.length > 0 && values.every((value) => value !== undefined && judge(content.schema, jsonView(value)));
  return isValid ? undefined : `breaks its schema: ${JSON.stringify(jsonView(values))}`;
}
