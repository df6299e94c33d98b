// Lets kysely speak to SQLite on its own thread.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import * as kysely from "kysely";
import { BUILT_LIBRARY } from "../base/built";
import type { Answer, Query } from "./sqlite-thread";

class ThreadConnection implements kysely.DatabaseConnection {
  private worker?: Worker;

  constructor(private readonly path: string) {}

  async executeQuery<Row>({ sql, parameters }: Query): Promise<kysely.QueryResult<Row>> {
    const worker = (this.worker ??= this.start());
    worker.ref();
    worker.postMessage({ sql, parameters } satisfies Query);
    const [answer] = (await once(worker, "message").finally(() => worker.unref())) as [Answer];
    if ("error" in answer) throw new Error(answer.error);
    return { rows: answer.rows as Row[] };
  }

  streamQuery(): never {
    throw new Error("The record reads in pages, not in streams");
  }

  /** The thread is asked to end: one that is stopped inside SQLite would take the process with it. */
  async close(): Promise<void> {
    const { worker } = this;
    if (!worker) return;
    worker.ref();
    worker.postMessage({} satisfies Query);
    await once(worker, "exit");
  }

  private start(): Worker {
    const worker = new Worker(join(BUILT_LIBRARY, "record/sqlite-thread.js"), { workerData: this.path, execArgv: [] });
    return worker.on("error", () => (this.worker = undefined));
  }
}

class ThreadDriver implements kysely.Driver {
  private turn: Promise<void> = Promise.resolve();
  private release = (): void => {};

  constructor(private readonly connection: ThreadConnection) {}

  async init(): Promise<void> {}

  async acquireConnection(): Promise<kysely.DatabaseConnection> {
    const before = this.turn;
    let release = (): void => {};
    this.turn = new Promise((resolve) => (release = resolve));
    await before;
    this.release = release;
    return this.connection;
  }

  async releaseConnection(): Promise<void> {
    this.release();
  }

  /** A writer takes its lock at once. Taken later, it could find that another process has written in between. */
  async beginTransaction(_: unknown, { accessMode }: kysely.TransactionSettings): Promise<void> {
    await this.connection.executeQuery({ sql: accessMode === "read only" ? "begin" : "begin immediate" });
  }

  async commitTransaction(): Promise<void> {
    await this.connection.executeQuery({ sql: "commit" });
  }

  /** On a full disk SQLite has rolled back by itself, and this complaint must not hide that cause. */
  async rollbackTransaction(): Promise<void> {
    await this.connection.executeQuery({ sql: "rollback" }).catch(() => {});
  }

  async destroy(): Promise<void> {
    await this.turn;
    await this.connection.close();
  }
}

export const sqliteDialect = (path: string): kysely.Dialect => ({
  createDriver: () => new ThreadDriver(new ThreadConnection(path)),
  createAdapter: () => new kysely.SqliteAdapter(),
  createQueryCompiler: () => new kysely.SqliteQueryCompiler(),
  createIntrospector: (db: kysely.Kysely<unknown>) => new kysely.SqliteIntrospector(db),
});
