// A backup is a SQLite record that holds the facts of all plants. It restores into either kind of database.
import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { sql } from "kysely";
import { InputError } from "../base/errors";
import { connect, insertRows, type ColumnTypes, type Connection, type Location } from "./database";
import { DERIVED_BY_DAY, FACT_KEYS, run } from "./schema";

type FactTable = keyof typeof FACT_KEYS;
/** Rows by table. */
export type Copied = Record<FactTable, number>;

const FACT_TABLES = Object.keys(FACT_KEYS) as FactTable[];
/** These have rows of up to some megabytes. */
const LARGE: FactTable[] = ["record_kept", "record_report", "record_state"];

async function copyTable(from: Connection, to: Connection, table: FactTable): Promise<number> {
  const keys = sql.raw(FACT_KEYS[table].join(", "));
  const page = LARGE.includes(table) ? 10 : 10_000;
  let after = sql``;
  for (let count = 0; ;) {
    const query = sql<
      Record<string, string | number>
    >`select * from ${sql.table(table)} ${after} order by ${keys} limit ${sql.lit(page)}`;
    const { rows } = await query.execute(from.db);
    if (rows.length === 0) return count;
    const last = rows[rows.length - 1];
    const columns: ColumnTypes = Object.fromEntries(
      Object.entries(last).map(([name, value]) => [name, typeof value === "string" ? "text" : "bigint"]),
    );
    await insertRows(
      to.engine,
      table,
      columns,
      rows.map((row) => Object.values(row)),
    ).execute(to.db);
    after = sql`where (${keys}) > (${sql.join(FACT_KEYS[table].map((key) => last[key]))})`;
    count += rows.length;
  }
}

/** What `from` held at one moment replaces all that `to` holds, in one transaction. */
async function copy(from: Connection, to: Connection): Promise<Copied> {
  const reading = from.db.transaction().setAccessMode("read only").setIsolationLevel("repeatable read");
  return reading.execute((source) =>
    to.db.transaction().execute(async (target) => {
      for (const table of [...FACT_TABLES, ...DERIVED_BY_DAY, "record_member"])
        await run(target, `delete from ${table}`);
      const counts: Partial<Copied> = {};
      for (const table of FACT_TABLES)
        counts[table] = await copyTable({ ...from, db: source }, { ...to, db: target }, table);
      return counts as Copied;
    }),
  );
}

async function using<Value>(location: Location, work: (connection: Connection) => Promise<Value>): Promise<Value> {
  const connection = await connect(location);
  return work(connection).finally(() => connection.db.destroy());
}

const holdsPlants = async ({ db }: Connection): Promise<boolean> =>
  (await db.selectFrom("record_plant").select("plant").execute()).length > 0;

function mustExist(location: Location, what: string): void {
  if ("file" in location && !existsSync(location.file))
    throw new InputError("", `There is no ${what} at ${location.file}.`);
}

/** It may run beside Node-RED. The file appears only once it is whole. */
export async function backUp(location: Location, file: string): Promise<Copied> {
  mustExist(location, "record");
  if (existsSync(file)) throw new InputError("", `${file} exists already. Choose another name.`);
  const part = `${file}.part`;
  const clear = (): Promise<unknown> =>
    Promise.all(["", "-wal", "-shm"].map((ending) => rm(part + ending, { force: true })));
  await clear();
  try {
    const counts = await using(location, (from) =>
      using({ file: part }, async (to) => {
        await run(to.db, "pragma journal_mode = delete");
        return copy(from, to);
      }),
    );
    await rename(part, file);
    return counts;
  } finally {
    await clear();
  }
}

/** A record that holds anything is first saved as `setAside`, and without that it is refused. Stop Node-RED first. */
export async function restore(location: Location, file: string, setAside?: string): Promise<Copied> {
  mustExist({ file }, "backup");
  return using({ file }, async (from) => {
    if (!(await holdsPlants(from))) throw new InputError("", `${file} holds no plant, so it is no backup of a record.`);
    if (await using(location, holdsPlants)) {
      if (!setAside)
        throw new InputError("", "The record is not empty. Add --replace to save it beside the backup and replace it.");
      await backUp(location, setAside);
    }
    return using(location, (to) => copy(from, to));
  });
}
