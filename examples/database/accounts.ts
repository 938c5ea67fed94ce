import { type Api, conflict, created, local, type Middleware, noContent, notFound, ok } from "specwire";
import { type Account, createApi } from "./api/index.js";
import type { Database } from "./database.js";
import { begin } from "./transaction.js";

/** Postgres's codes for a broken unique constraint and a broken check. */
const CONFLICTS = ["23505", "23514"];

export function accountsApi(database: Database): Api {
  // Each request has its own. Whatever has not been committed when the request ends is rolled back.
  const transaction = local(
    () => begin(database),
    ({ rollback }) => rollback(),
  );

  // A local is disposed after the response is sent. The commit comes before it, so a caller never hears of a lost write.
  const commitOnSuccess: Middleware = async ({ get }, next) => {
    try {
      const reply = await next();
      if (reply.status < 400) await (await get(transaction)).commit();
      return reply;
    } catch (error) {
      if (CONFLICTS.includes((error as { code?: string }).code ?? "")) return conflict();
      throw error;
    }
  };

  return createApi({
    // `settings` is stored whole. Without this, a caller could store any property in it, declared or not.
    unknownProperties: "strip",
    middleware: [commitOnSuccess],
    handlers: {
      async openAccount({ body: { name, settings = {} }, get }) {
        const { query } = await get(transaction);
        const sql = "insert into accounts (name, settings) values ($1, $2) returning *";
        const [account] = await query<Account>(sql, [name, settings]);
        return created(account);
      },

      async getAccount({ path, get }) {
        const { query } = await get(transaction);
        const [account] = await query<Account>("select * from accounts where name = $1", [path.name]);
        return account ? ok(account) : notFound();
      },

      async transfer({ body: { from, to, amount }, get }) {
        const { query } = await get(transaction);
        // Locking in one order keeps two opposite transfers from waiting for each other.
        await query("select from accounts where name in ($1, $2) order by name for update", [from, to]);
        const add = (name: string, points: number) =>
          query("update accounts set balance = balance + $2 where name = $1 returning name", [name, points]);
        const changed = [...(await add(from, -amount)), ...(await add(to, amount))];
        return changed.length === 2 ? noContent() : notFound();
      },
    },
  });
}
