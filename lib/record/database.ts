// Opens the record's database, and brings its tables up to this release.
import { mkdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { Kysely, PostgresDialect, sql, type Dialect, type RawBuilder } from "kysely";
import { InputError, messageOf } from "../base/errors";
import { MIGRATIONS, run, type Database, type Engine, type Tables } from "./schema";
import { sqliteDialect } from "./sqlite-dialect";
import { VIEW_NAMES, viewsOf } from "./views";

/** A SQLite file, or a PostgreSQL server. */
export type Location = { file: string } | { url: string };

export const fileIn = (userDirectory: string): Location => ({
  file: resolve(join(userDirectory, "n2o-flow", "record.db")),
});

export interface Connection {
  db: Database;
  engine: Engine;
}

/** The database could not be opened, and may open later. */
export class RecordUnavailable extends Error {}

const BIGINT = 20;
/** Any number, the same in every release. */
const MIGRATION_LOCK = 0x6e326f;

/** The message never holds the URL, which may hold a password. */
export function checkUrl(url: string, field = "url"): string {
  if (/^postgres(ql)?:\/\//.test(url) && URL.canParse(url)) return url;
  throw new InputError(field, "must look like postgres://user:password@host:5432/database");
}

async function postgresDialect(url: string): Promise<Dialect> {
  const pg = await import("pg").catch(() => {
    throw new InputError("", 'PostgreSQL needs the package "pg". Run "npm install pg" in Node-RED\'s user directory.');
  });
  const types = new pg.TypeOverrides();
  types.setTypeParser(BIGINT, Number);
  const pool = new pg.Pool({
    connectionString: checkUrl(url),
    types,
    max: 4,
    connectionTimeoutMillis: 10_000,
    // A server that has gone without a word must not hold readings up for ever.
    query_timeout: 300_000,
    keepAlive: true,
    allowExitOnIdle: true,
  });
  // A connection that breaks is replaced. The query on it, if any, fails by itself.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  return new PostgresDialect({ pool });
}

async function versionOf({ db, engine }: Connection): Promise<number> {
  const table =
    engine === "sqlite"
      ? sql`select 1 from sqlite_master where name = 'record_migration'`
      : sql`select 1 from pg_tables where tablename = 'record_migration' and schemaname = current_schema()`;
  if ((await table.execute(db)).rows.length === 0) return 0;
  return (await db.selectFrom("record_migration").select("version").execute()).length;
}

/** All steps that are due, or none. A record that is up to date is only read, so it opens on a full disk. */
export async function migrate({ db, engine }: Connection, steps = MIGRATIONS): Promise<void> {
  if ((await versionOf({ db, engine })) === steps.length) return;
  await db.transaction().execute(async (within) => {
    if (engine === "postgres") await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(within);
    const version = await versionOf({ db: within, engine });
    if (version > steps.length) {
      throw new Error(`it was written by a newer N2O Flow (version ${version} of the record). Update the package`);
    }
    await run(within, "create table if not exists record_migration (version integer primary key, made_at bigint)");
    for (const name of VIEW_NAMES) await run(within, `drop view if exists ${name}`);
    for (let done = version; done < steps.length; done++) {
      for (const statement of steps[done](engine)) await run(within, statement);
      await within
        .insertInto("record_migration")
        .values({ version: done + 1, made_at: Date.now() })
        .execute();
    }
    for (const [name, select] of Object.entries(viewsOf(engine))) await run(within, `create view ${name} as ${select}`);
  });
}

export async function connect(location: Location): Promise<Connection> {
  let db: Database | undefined;
  try {
    if ("file" in location) await mkdir(dirname(location.file), { recursive: true });
    const dialect = "file" in location ? sqliteDialect(location.file) : await postgresDialect(location.url);
    db = new Kysely<Tables>({ dialect });
    const connection: Connection = { db, engine: "file" in location ? "sqlite" : "postgres" };
    await migrate(connection);
    return connection;
  } catch (error) {
    await db?.destroy();
    if (error instanceof InputError) throw error;
    const where = "file" in location ? location.file : "PostgreSQL";
    const advice = /malformed|not a database/.test(messageOf(error)) ? " Restore a backup of it." : "";
    throw new RecordUnavailable(`The record in ${where} cannot be opened: ${causeOf(error)}.${advice}`);
  }
}

/** A refused connection comes as an error with a code and no message. */
export const causeOf = (error: unknown): string =>
  messageOf(error) || ((error as NodeJS.ErrnoException).code ?? "no cause given");

/** Text that both engines can store. */
export const storable = (text: string): string => text.replace(/[\0\p{Cs}]/gu, "\uFFFD");

export type ColumnTypes = Record<string, "bigint" | "double precision" | "text">;

/** Many rows in one statement, as one JSON parameter: several times faster than a parameter for each cell. */
export function insertRows(
  engine: Engine,
  table: keyof Tables,
  columns: ColumnTypes,
  rows: unknown[][],
): RawBuilder<unknown> {
  const json = JSON.stringify(rows);
  const from = engine === "sqlite" ? sql`json_each(${json})` : sql`json_array_elements(${json}::json)`;
  const cells = Object.values(columns).map((type, place) => `cast(value ->> ${place} as ${type})`);
  const head = sql.raw(`insert into ${table} (${Object.keys(columns).join(", ")}) select ${cells.join(", ")}`);
  return sql`${head} from ${from} where true on conflict do nothing`;
}
