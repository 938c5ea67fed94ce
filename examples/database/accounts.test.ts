import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";
import { toFetch } from "specwire/fetch";
import { accountsApi } from "./accounts.js";
import { openDatabase } from "./database.js";
import { migrate } from "./migrate.js";
import { begin } from "./transaction.js";

// These tests empty the table, so they never use DATABASE_URL.
const database = openDatabase(process.env.TEST_DATABASE_URL || "memory://");
await migrate(database);
after(() => database.close());

const answer = toFetch(accountsApi(database));
const account = async (name: string) => (await answer(new Request(`http://test/accounts/${name}`))).json();
const balances = async () => [(await account("ann")).balance, (await account("bob")).balance];

async function post(path: string, body: object): Promise<number> {
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  return (await answer(new Request(`http://test${path}`, init))).status;
}

async function sql(statement: string): Promise<unknown[]> {
  const { query, release } = await database.connect();
  return query(statement).finally(release);
}

beforeEach(async () => {
  await sql("delete from accounts");
  for (const name of ["ann", "bob"]) assert.equal(await post("/accounts", { name }), 201);
});

test("a name that is taken is a conflict", async () => {
  assert.equal(await post("/accounts", { name: "ann" }), 409);
});

test("only declared settings are stored", async () => {
  await post("/accounts", { name: "eve", settings: { newsletter: true, admin: true } });
  assert.deepEqual(await sql("select settings from accounts where name = 'eve'"), [{ settings: { newsletter: true } }]);
});

test("a transfer that fails halfway is rolled back", async () => {
  assert.equal(await post("/transfers", { from: "ann", to: "nobody", amount: 10 }), 404);
  assert.deepEqual(await balances(), [100, 100]);
});

test("transfers at the same time never overdraw", async () => {
  const statuses = await Promise.all([1, 2, 3].map(() => post("/transfers", { from: "ann", to: "bob", amount: 40 })));
  assert.deepEqual(statuses.sort(), [204, 204, 409]);
  assert.deepEqual(await balances(), [20, 180]);
});

test("a handler that outlives its transaction can write nothing", async () => {
  const { query, rollback } = await begin(database);
  await rollback();
  assert.throws(() => query("delete from accounts"), /has ended/);
});

test("migrating again changes nothing", async () => {
  await migrate(database);
  assert.deepEqual(await balances(), [100, 100]);
});
