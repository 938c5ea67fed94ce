import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml } from "../../../runtime/formats/xml/parse.js";
import { ROOT } from "../../support/folder.js";
import { listen, spawnServer } from "../../support/server.js";
import { specwire } from "../cli/support.js";
import { document, library, TOKEN } from "./library.js";
import { contractTest, failuresIn } from "./support.js";

const FAULTS = {
  "lacks a header": "listMembers: sent a 200 without the required header x-total",
  "refuses a bound": "listMembers: answered 400 to an allowed value of query limit",
  "leaks a writeOnly property": "addMember: sent a 201 whose body /pin is writeOnly, and must not be sent",
  crashes: "addMember: failed with 500",
  "takes what is invalid": "addMember: answered 201 to an invalid request: body /age must be >= 12",
  "sends another type": "getMember: sent a 200 whose body /age must be integer",
  "sends another media type": "getMember: sent a 404 as text/html, not as application/json",
  "sends another status": "removeMember: answered 200, which is not declared (204, 4XX)",
  "needs no credential": "listLoans: answered 200 to a caller with no credential",
  "breaks one format": 'listLoans: sent a 200 whose body /0/due must match format "date"',
};
const FLAGS = ["--write", "--header", `Authorization: Bearer ${TOKEN}`];

test("a hand-written server with no fault passes, and every operation gets a success", async () => {
  const { status, stdout } = await contractTest(document, await listen(library()), ...FLAGS, "--strict");
  expect(stdout).toMatch(/^5 of 5 operations called, \d+ requests, 0 failures\n$/);
  expect(status).toBe(0);
});

test("ten planted faults are found, and nothing else, in the report and as JUnit", async () => {
  const url = await listen(library(...Object.keys(FAULTS)));
  const { status, stdout, folder } = await contractTest(document, url, ...FLAGS, "--junit", "out/junit.xml");
  expect(failuresIn(stdout).sort()).toEqual(Object.values(FAULTS).sort());
  expect(stdout).toContain(
    `curl -i '${url}/members?limit=50' -H 'accept: application/json' -H 'authorization: '"$AUTH`,
  );
  expect(status).toBe(1);

  const junit = readFileSync(join(folder, "out/junit.xml"), "utf8");
  const elementsIn = ({ nodes }) => nodes.filter(({ kind }) => kind === "element");
  const [suite] = elementsIn(parseXml(Buffer.from(junit), undefined, { depth: 9 }));
  const outcomes = elementsIn(suite).flatMap(elementsIn);
  expect(outcomes.map(({ local }) => local)).toEqual(Array(5).fill("failure"));
  expect(junit).toContain('<testsuite name="Test" tests="5" failures="5" errors="0" skipped="0">');
  expect(stdout + junit).not.toContain(TOKEN);
});

test("the bookstore raises no alarm, with --write too", async () => {
  const { url, printed } = await spawnServer(["examples/bookstore/server.ts"], { PORT: "0", WEBHOOK_URL: "" });
  const flags = ["--write", "--strict", "--header", /Authorization: [^']+/.exec(printed)[0]];
  const { status, stdout } = await specwire(ROOT, "test", "--url", url, ...flags);
  expect(stdout).toMatch(/^16 of 16 operations called, \d+ requests, 0 failures\n$/);
  expect(status).toBe(0);
});
