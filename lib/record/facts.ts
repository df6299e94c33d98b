// Writing one plant's facts. Every write raises the plant's revision first, which also makes other writers wait.
import { sql } from "kysely";
import { DAY } from "../measures/time-zone";
import { nameKey } from "../plant/names";
import type { ReactorName } from "../signals/sample";
import { insertRows, storable, type Connection } from "./database";
import { idOf, type Source } from "./layout";
import type { ReactorKind, Tables } from "./schema";

export interface PlantConnection extends Connection {
  plant: number;
}

export const kindOf = ({ simulated, trial }: ReactorName): ReactorKind =>
  simulated ? "simulated" : trial ? "trial" : "real";

/** The same for every spelling of a reactor's name. */
export const keyOf = (named: ReactorName): string =>
  `${kindOf(named)}:${named.trial ?? ""}:${nameKey(storable(named.reactor))}`;

export interface StoredReactor {
  id: number;
  named: ReactorName;
  /** Its readings have been seen to arrive as they were taken. */
  live: boolean;
}

export const storedReactor = (named: ReactorName): StoredReactor => ({ id: idOf(keyOf(named)), named, live: false });

/** A reading, or with no source an estimate. */
export interface Row {
  reactor: StoredReactor;
  time: number;
  source?: Source;
  cells: string;
}

export type ImportFact = Omit<Tables["record_import"], "plant">;
export type StateFact = Omit<Tables["record_state"], "plant">;

/** Runs `write` in a transaction, with `count` revisions of its own from `first` on. */
export function writing<Value>(
  { db, engine, plant }: PlantConnection,
  count: number,
  write: (within: PlantConnection, first: number) => Promise<Value>,
): Promise<Value> {
  return db.transaction().execute(async (within) => {
    const raised = sql<number>`revision + ${count}`;
    await within.updateTable("record_plant").set({ revision: raised }).where("plant", "=", plant).execute();
    const inside = { db: within, engine, plant };
    return write(inside, (await revisionOf(inside)) - count + 1);
  });
}

export async function revisionOf({ db, plant }: PlantConnection): Promise<number> {
  return (await db.selectFrom("record_plant").select("revision").where("plant", "=", plant).executeTakeFirstOrThrow())
    .revision;
}

export async function addReactor(
  { db, plant }: PlantConnection,
  { id, named, live }: StoredReactor,
  revision: number,
): Promise<void> {
  const names = { name: storable(named.reactor), kind: kindOf(named), trial: storable(named.trial ?? "") };
  await db
    .insertInto("record_reactor")
    .values({ plant, reactor: id, ...names, live: Number(live), revision })
    .onConflict((conflict) =>
      live ? conflict.columns(["plant", "reactor"]).doUpdateSet({ live: 1 }) : conflict.doNothing(),
    )
    .execute();
}

export async function addSources({ db, engine, plant }: PlantConnection, sources: Source[]): Promise<void> {
  if (sources.length === 0) return;
  const own = sources.map(({ id, layout }) => [
    plant,
    id,
    layout.origin,
    storable(layout.source),
    JSON.stringify(layout),
  ]);
  const sensors = sources.flatMap(({ id, layout }) =>
    layout.sensors.map(({ quantity, name, unit = "" }, place) => [
      plant,
      id,
      place,
      quantity,
      storable(name),
      storable(unit),
    ]),
  );
  const key = { plant: "bigint", source: "bigint" } as const;
  await insertRows(engine, "record_source", { ...key, origin: "text", name: "text", layout: "text" }, own).execute(db);
  const columns = { ...key, place: "bigint", quantity: "text", tag: "text", unit: "text" } as const;
  await insertRows(engine, "record_sensor", columns, sensors).execute(db);
}

type DayFact = Omit<Tables["record_day"], "plant">;

/** The days that `rows` fall on, with the revision of the last row in each. */
function daysOf(rows: readonly Row[], first: number): DayFact[] {
  const days = new Map<string, DayFact>();
  let fact: DayFact | undefined;
  rows.forEach(({ reactor: { id: reactor }, time }, index) => {
    const day = Math.floor(time / DAY);
    if (fact?.day !== day || fact.reactor !== reactor) {
      fact = days.get(`${reactor} ${day}`) ?? { reactor, day, revision: 0, row_count: 0 };
      days.set(`${reactor} ${day}`, fact);
    }
    fact.revision = first + index;
    fact.row_count++;
  });
  return [...days.values()];
}

const DAYS_AT_ONCE = 500;

export async function addRows(
  { db, engine, plant }: PlantConnection,
  rows: readonly Row[],
  first: number,
): Promise<void> {
  const [readings, estimates]: unknown[][][] = [[], []];
  rows.forEach(({ reactor, time, source, cells }, index) => {
    if (source) readings.push([plant, reactor.id, time, first + index, cells, source.id]);
    else estimates.push([plant, reactor.id, time, first + index, cells]);
  });
  const columns = { plant: "bigint", reactor: "bigint", time: "bigint", revision: "bigint", cells: "text" } as const;
  if (readings.length > 0)
    await insertRows(engine, "record_reading", { ...columns, source: "bigint" }, readings).execute(db);
  if (estimates.length > 0) await insertRows(engine, "record_estimate", columns, estimates).execute(db);

  const merged = {
    revision: sql<number>`excluded.revision`,
    row_count: sql<number>`record_day.row_count + excluded.row_count`,
  };
  const days = daysOf(rows, first).map((day) => ({ plant, ...day }));
  for (let at = 0; at < days.length; at += DAYS_AT_ONCE) {
    await db
      .insertInto("record_day")
      .values(days.slice(at, at + DAYS_AT_ONCE))
      .onConflict((conflict) => conflict.columns(["plant", "reactor", "day"]).doUpdateSet(merged))
      .execute();
  }
}

export async function addImport({ db, plant }: PlantConnection, fact: ImportFact): Promise<void> {
  const values = { plant, ...fact, name: storable(fact.name), made_by: storable(fact.made_by) };
  await db
    .insertInto("record_import")
    .values(values)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function putState({ db, plant }: PlantConnection, { owner, name, ...value }: StateFact): Promise<void> {
  await db
    .insertInto("record_state")
    .values({ plant, owner, name: storable(name), ...value })
    .onConflict((conflict) => conflict.columns(["plant", "owner", "name"]).doUpdateSet(value))
    .execute();
}
