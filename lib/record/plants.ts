// Finding a plant in the database, also after it has changed its name.
import { sql } from "kysely";
import { nameKey } from "../plant/names";
import type { Detail } from "./corrections";
import type { Connection } from "./database";
import { putState, revisionOf, type PlantConnection } from "./facts";
import { DERIVED_BY_DAY, FACT_KEYS } from "./schema";

/** Where a plant's record may be, other than under its name. */
export interface Former {
  names?: string[];
  /** The id of the plant node, which outlasts a change of its name. */
  node?: string;
}

const NODES = "plant nodes";

async function plantNamed({ db }: Pick<Connection, "db">, name: string): Promise<number | undefined> {
  return (await db.selectFrom("record_plant").select("plant").where("name_key", "=", nameKey(name)).executeTakeFirst())
    ?.plant;
}

async function plantOfNode({ db }: Pick<Connection, "db">, node = ""): Promise<number | undefined> {
  const query = db.selectFrom("record_state").select("plant").where("owner", "=", NODES).where("name", "=", node);
  return (await query.executeTakeFirst())?.plant;
}

/** Moves the facts of the plant `from` to the end of those of `into`. */
async function absorb(into: PlantConnection, from: number): Promise<void> {
  const { db, plant } = into;
  const shift = await revisionOf(into);
  const count = (await db.selectFrom("record_change").select("change").where("plant", "=", plant).execute()).length;
  for (const row of await db.selectFrom("record_change").selectAll().where("plant", "=", from).execute()) {
    const detail = JSON.parse(row.detail) as Detail;
    if (detail.action === "undo") detail.change += count;
    if (detail.action === "replay") detail.after += shift;
    const moved = { plant, change: row.change + count, revision: row.revision + shift, detail: JSON.stringify(detail) };
    await db
      .insertInto("record_change")
      .values({ ...row, ...moved })
      .execute();
  }
  const day = sql`update set revision = excluded.revision, row_count = record_day.row_count + excluded.row_count`;
  for (const table of Object.keys(FACT_KEYS).filter((name) => !/_(plant|change|report)$/.test(name))) {
    const { rows } = await sql<object>`select * from ${sql.table(table)} where plant = ${from} limit 1`.execute(db);
    const names = Object.keys(rows.at(0) ?? {});
    if (names.length === 0) continue;
    const cells = names.map((name) =>
      name === "plant" ? String(plant) : name === "revision" ? `revision + ${shift}` : name,
    );
    const conflict = table === "record_day" ? sql`(plant, reactor, day) do ${day}` : sql`do nothing`;
    await sql`insert into ${sql.raw(`${table} (${names.join()}) select ${cells.join()} from ${table}`)}
      where plant = ${from} on conflict ${conflict}`.execute(db);
  }
  const revision = shift + (await revisionOf({ ...into, plant: from }));
  await db.updateTable("record_plant").set({ revision }).where("plant", "=", plant).execute();
  for (const table of [...Object.keys(FACT_KEYS), ...DERIVED_BY_DAY, "record_member"]) {
    await sql`delete from ${sql.table(table)} where plant = ${from}`.execute(db);
  }
}

/**
 * The plant whose record is to go on under the new name. What that name has gathered in the meantime is added to it,
 * unless it has issued reports, which could then no longer be reproduced.
 */
async function predecessorOf(
  connection: Connection,
  own: number | undefined,
  { names = [], node }: Former,
): Promise<number | undefined> {
  if (
    own !== undefined &&
    (await connection.db.selectFrom("record_report").select("report").where("plant", "=", own).executeTakeFirst())
  ) {
    return undefined;
  }
  // A node that takes the name of a plant on record means that plant.
  const found = [own === undefined ? await plantOfNode(connection, node) : undefined];
  for (const name of names) found.push(await plantNamed(connection, name));
  return found.find((plant) => plant !== undefined && plant < (own ?? Infinity));
}

/** Finds the plant, or adds it. One that is in order is only read, so it opens on a full disk. */
export async function plantIn(connection: Connection, name: string, former: Former): Promise<PlantConnection> {
  const names = { name, name_key: nameKey(name) };
  for (let attempt = 0; attempt < 5; attempt++) {
    const plant = await plantNamed(connection, name);
    const isKnown = former.node === undefined || (await plantOfNode(connection, former.node)) === plant;
    if (plant !== undefined && isKnown && (await predecessorOf(connection, plant, former)) === undefined)
      return { ...connection, plant };
    await connection.db.transaction().execute(async (db) => {
      const within = { ...connection, db };
      const own = await plantNamed(within, name);
      const earlier = await predecessorOf(within, own, former);
      if (earlier !== undefined) {
        if (own !== undefined) await absorb({ ...within, plant: earlier }, own);
        await db.updateTable("record_plant").set(names).where("plant", "=", earlier).execute();
      } else if (own === undefined) {
        const next = sql<number>`(select coalesce(max(plant), 0) + 1 from record_plant)`;
        await db
          .insertInto("record_plant")
          .values({ plant: next, ...names, revision: 0 })
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
      const found = await plantNamed(within, name);
      if (found === undefined || former.node === undefined) return;
      await db.deleteFrom("record_state").where("owner", "=", NODES).where("name", "=", former.node).execute();
      await putState({ ...within, plant: found }, { owner: NODES, name: former.node, format: 1, state: "true" });
    });
  }
  throw new Error(`The plant "${name}" could not be added to the record.`);
}
