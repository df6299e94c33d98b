// The thread that holds the SQLite connection, since every call to it blocks.
import { parentPort, workerData } from "node:worker_threads";
import Sqlite from "libsql";
import { messageOf } from "../base/errors";

/** With no `sql`, the thread ends. */
export interface Query {
  sql?: string;
  parameters?: readonly unknown[];
}
export type Answer = { rows: unknown[] } | { error: string };

/** Another process may be writing. */
const WAIT_FOR_LOCK_MS = 20_000;
const MOST_STATEMENTS = 200;

function open(): Sqlite.Database {
  const opened = new Sqlite(workerData as string);
  opened.exec(`pragma busy_timeout = ${WAIT_FOR_LOCK_MS}`);
  opened.exec("pragma journal_mode = wal; pragma synchronous = full; pragma journal_size_limit = 67108864");
  return opened;
}

let database: Sqlite.Database | undefined;
const statements = new Map<string, Sqlite.Statement>();

function rowsOf(sql: string, parameters: readonly unknown[]): unknown[] {
  database ??= open();
  const statement = statements.get(sql) ?? database.prepare(sql);
  if (statements.size >= MOST_STATEMENTS) statements.clear();
  // One that fails is not used again.
  statements.delete(sql);
  const rows = statement.all(parameters);
  statements.set(sql, statement);
  return rows;
}

parentPort?.on("message", ({ sql, parameters = [] }: Query) => {
  if (sql === undefined) {
    database?.close();
    return parentPort?.close();
  }
  try {
    parentPort?.postMessage({ rows: rowsOf(sql, parameters) } satisfies Answer);
  } catch (error) {
    parentPort?.postMessage({ error: messageOf(error) } satisfies Answer);
  }
});
