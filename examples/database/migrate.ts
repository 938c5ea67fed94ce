import { readdir, readFile } from "node:fs/promises";
import type { Database } from "./database.js";
import { begin } from "./transaction.js";

/** Runs the files of `migrations/` that have not run yet, in the order of their names, and all or none. */
export async function migrate(database: Database): Promise<void> {
  const { query, run, commit, rollback } = await begin(database);
  try {
    // Of several servers that start at once, one migrates while the others wait here.
    await run("select pg_advisory_xact_lock(1); create table if not exists migrations (file text primary key)");
    for (const file of (await readdir("migrations")).filter((name) => name.endsWith(".sql")).sort()) {
      const added = await query("insert into migrations values ($1) on conflict do nothing returning file", [file]);
      if (added.length > 0) await run(await readFile(`migrations/${file}`, "utf8"));
    }
    await commit();
  } finally {
    await rollback();
  }
}
