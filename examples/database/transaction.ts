import type { Connection, Database } from "./database.js";

export interface Transaction extends Omit<Connection, "release"> {
  commit(): Promise<void>;
  /** Does nothing once the transaction has ended. */
  rollback(): Promise<void>;
}

export async function begin(database: Database): Promise<Transaction> {
  let connection: Connection | undefined = await database.connect();
  // When a caller leaves, the transaction ends while its handler may still run. The connection is another request's by then.
  const open = (): Connection => {
    if (!connection) throw new Error("The transaction has ended");
    return connection;
  };
  const end = async (sql: string): Promise<void> => {
    const { run, release } = open();
    connection = undefined;
    await run(sql).finally(release);
  };
  await connection.run("begin").catch((error) => end("rollback").then(() => Promise.reject(error)));
  return {
    query: (sql, values) => open().query(sql, values),
    run: (sql) => open().run(sql),
    commit: () => end("commit"),
    rollback: async () => connection && end("rollback"),
  };
}
