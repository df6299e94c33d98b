// The derived tables: what was computed from each day's readings, and the same laid out for the views.
import { sql } from "kysely";
import { insertRows, storable, type ColumnTypes } from "./database";
import { kindOf, type PlantConnection } from "./facts";
import { WHOLE_PLANT, type Reactors } from "./reactors";
import { DERIVED_BY_DAY, type Sums, type Tables } from "./schema";

type Own<Name extends keyof Tables> = Omit<Tables[Name], "plant" | "reactor" | "day">;

/** One day's part of each derived table. */
export interface ComputedRows {
  day: number;
  record_computed: Own<"record_computed">[];
  record_period: Own<"record_period">[];
  record_hour: Own<"record_hour">[];
  record_flag: Own<"record_flag">[];
}

const REAL = "double precision";
const SUMS: Record<keyof Sums, typeof REAL> = {
  measured_time: REAL,
  estimated_time: REAL,
  excluded_time: REAL,
  emitted: REAL,
  emitted_lower: REAL,
  emitted_upper: REAL,
  measured_mass: REAL,
};
const SPAN = { start_time: "bigint", end_time: "bigint" } as const;
const COLUMNS: Record<(typeof DERIVED_BY_DAY)[number], ColumnTypes> = {
  record_computed: { summary: "text", periods: "text", state: "text" },
  record_period: { unit: "text", label: "text", ...SPAN, finished: "bigint", ...SUMS, warnings: "text" },
  record_hour: { start_time: "bigint", ...SUMS },
  record_flag: { quantity: "text", flag: "text", ...SPAN },
};

/** Replaces what is stored for the days from `first` to `last`. */
export async function saveComputed(
  { db, engine, plant }: PlantConnection,
  reactor: number,
  [first, last]: [number, number],
  days: readonly ComputedRows[],
): Promise<void> {
  await db.transaction().execute(async (within) => {
    // Two processes that compute the same days take turns.
    await within
      .updateTable("record_plant")
      .set({ revision: sql`revision` })
      .where("plant", "=", plant)
      .execute();
    for (const table of DERIVED_BY_DAY) {
      const own = within.deleteFrom(table).where("plant", "=", plant).where("reactor", "=", reactor);
      await own.where("day", ">=", first).where("day", "<=", last).execute();
      const names = Object.keys(COLUMNS[table]);
      const rows = days.flatMap((one) =>
        one[table].map((row) => [
          plant,
          reactor,
          one.day,
          ...names.map((name) => (row as Record<string, unknown>)[name]),
        ]),
      );
      const columns = { plant: "bigint", reactor: "bigint", day: "bigint", ...COLUMNS[table] } as const;
      if (rows.length > 0) await insertRows(engine, table, columns, rows).execute(within);
    }
  });
}

const PAGE = 400;

/** Without the states, which are read one at a time. */
export async function loadComputed(
  { db, plant }: PlantConnection,
  reactor: number,
): Promise<{ day: number; summary: string; periods: string }[]> {
  const own = db
    .selectFrom("record_computed")
    .select(["day", "summary", "periods"])
    .where("plant", "=", plant)
    .where("reactor", "=", reactor);
  const rows: { day: number; summary: string; periods: string }[] = [];
  for (let count = PAGE; count === PAGE;) {
    const page = await own
      .where("day", ">", rows.at(-1)?.day ?? -1)
      .orderBy("day")
      .limit(PAGE)
      .execute();
    count = page.length;
    rows.push(...page);
  }
  return rows;
}

export async function loadDayState(
  { db, plant }: PlantConnection,
  reactor: number,
  day: number,
): Promise<string | undefined> {
  const own = db
    .selectFrom("record_computed")
    .select("state")
    .where("plant", "=", plant)
    .where("reactor", "=", reactor);
  return (await own.where("day", "=", day).executeTakeFirst())?.state;
}

/** The rows that were computed from the days from `first` to `last`. */
export function loadRows<Table extends "record_hour" | "record_flag">(
  { db, plant }: PlantConnection,
  table: Table,
  reactor: number,
  [first, last]: [number, number],
): Promise<Tables[Table][]> {
  const query = sql<Tables[Table]>`select * from ${sql.table(table)}
    where plant = ${plant} and reactor = ${reactor} and day between ${first} and ${last} order by day, start_time`;
  return query.execute(db).then(({ rows }) => rows);
}

/** Tells the views what each stored series now belongs to, and drops what was computed for reactors that are gone. */
export async function saveMembers({ db, engine, plant }: PlantConnection, reactors: Reactors): Promise<void> {
  const rows = [...reactors.all, reactors.of({ reactor: WHOLE_PLANT })].flatMap((reactor) => {
    const kind = reactors.real.includes(reactor) && !reactors.counts(reactor) ? "ignored" : kindOf(reactor.named);
    return reactor.members.map(({ id }) => [plant, id, reactor.id, storable(reactor.named.reactor), kind]);
  });
  const before = await db.selectFrom("record_member").selectAll().where("plant", "=", plant).execute();
  const textOf = (list: unknown[][]): string => list.map(String).sort().join("\n");
  if (textOf(before.map(({ member, reactor, name, kind }) => [plant, member, reactor, name, kind])) === textOf(rows))
    return;
  const gone = before.map(({ reactor }) => reactor).filter((id) => !reactors.all.some((reactor) => reactor.id === id));
  await db.transaction().execute(async (within) => {
    await within.deleteFrom("record_member").where("plant", "=", plant).execute();
    const columns = { plant: "bigint", member: "bigint", reactor: "bigint", name: "text", kind: "text" } as const;
    await insertRows(engine, "record_member", columns, rows).execute(within);
    for (const table of gone.length > 0 ? DERIVED_BY_DAY : []) {
      await within.deleteFrom(table).where("plant", "=", plant).where("reactor", "in", gone).execute();
    }
  });
}
