import { PGlite } from "@electric-sql/pglite";
import pg from "pg";

export interface Connection {
  query<Row>(sql: string, values?: unknown[]): Promise<Row[]>;
  /** Runs a script of several statements. */
  run(sql: string): Promise<unknown>;
  release(): void;
}

export interface Database {
  /** Waits for a connection, which is the caller's alone until it is released. */
  connect(): Promise<Connection>;
  close(): Promise<void>;
}

/** `location` is the URL of a Postgres server, or else a folder for PGlite, which is Postgres inside this process. */
export function openDatabase(location: string): Database {
  return /^postgres(ql)?:/.test(location) ? onServer(location) : inProcess(location);
}

function onServer(connectionString: string): Database {
  // A connection that breaks emits an error, which would end the process if nothing listened.
  const pool = new pg.Pool({ connectionString }).on("error", console.error);
  pool.on("connect", (client) => client.on("error", () => {}));
  return {
    async connect() {
      const client = await pool.connect();
      return {
        query: async (sql, values) => (await client.query(sql, values)).rows,
        run: (sql) => client.query(sql),
        release: () => client.release(),
      };
    },
    close: () => pool.end(),
  };
}

/** PGlite has one connection, so callers take turns. */
function inProcess(folder: string): Database {
  const db = new PGlite(folder);
  let lastTurn: Promise<void> = Promise.resolve();
  return {
    connect: () =>
      new Promise((resolve) => {
        const query = async <Row>(sql: string, values?: unknown[]) => (await db.query<Row>(sql, values)).rows;
        const takeTurn = () => new Promise<void>((release) => resolve({ query, run: (sql) => db.exec(sql), release }));
        lastTurn = lastTurn.then(takeTurn);
      }),
    close: () => lastTurn.then(() => db.close()),
  };
}
