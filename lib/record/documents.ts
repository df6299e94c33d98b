// The facts that are few and large: imports, issued reports, and totals that are kept without readings.
import { sha256 } from "../base/json";
import { storable } from "./database";
import { addReactor, putState, writing, type PlantConnection, type StoredReactor } from "./facts";
import type { Tables } from "./schema";

export function importsIn({ db, plant }: PlantConnection): Promise<Tables["record_import"][]> {
  return db.selectFrom("record_import").selectAll().where("plant", "=", plant).orderBy("made_at").execute();
}

export type IssuedRow = Tables["record_report"];

export function issuedIn({ db, plant }: PlantConnection): Promise<Omit<IssuedRow, "result" | "plant">[]> {
  const columns = ["report", "revision", "made_at", "made_by", "label", "request", "sha256"] as const;
  return db.selectFrom("record_report").select(columns).where("plant", "=", plant).orderBy("report").execute();
}

export function issuedRow({ db, plant }: PlantConnection, report: number): Promise<IssuedRow | undefined> {
  return db
    .selectFrom("record_report")
    .selectAll()
    .where("plant", "=", plant)
    .where("report", "=", report)
    .executeTakeFirst();
}

/** `resultOf` gets the report's number. `revision` is the one that it was computed at. */
export function addIssued(
  connection: PlantConnection,
  row: Pick<IssuedRow, "revision" | "made_at" | "made_by" | "label" | "request">,
  resultOf: (report: number) => string,
): Promise<IssuedRow> {
  return writing(connection, 0, async (within) => {
    const report = (await issuedIn(within)).length + 1;
    const result = resultOf(report);
    const values = {
      ...row,
      made_by: storable(row.made_by),
      plant: within.plant,
      report,
      result,
      sha256: sha256(result),
    };
    await within.db.insertInto("record_report").values(values).execute();
    return values;
  });
}

export interface KeptRow {
  reactor: StoredReactor;
  /** 0 for totals that count, or the number of a set that a replay had closed. */
  closed: number;
  totals: string;
}

/** With `once`, does nothing if it has been done under that name before. */
export function addKept(connection: PlantConnection, rows: readonly KeptRow[], once?: string): Promise<void> {
  return writing(connection, rows.length, async (within, first) => {
    const { db, plant } = within;
    if (once !== undefined) {
      const mark = db
        .selectFrom("record_state")
        .select("name")
        .where("plant", "=", plant)
        .where("owner", "=", "format 1");
      if (await mark.where("name", "=", once).executeTakeFirst()) return;
      await putState(within, { owner: "format 1", name: once, format: 1, state: "true" });
    }
    for (const [index, { reactor, closed, totals }] of rows.entries()) {
      await addReactor(within, reactor, first + index);
      await db
        .insertInto("record_kept")
        .values({ plant, reactor: reactor.id, closed, revision: first + index, totals })
        .execute();
    }
  });
}

/** The one case in which facts are deleted: the readings and estimates of a day that has reached the set age. */
export function deleteDay(
  connection: PlantConnection,
  members: number[],
  day: number,
  [from, to]: [number, number],
): Promise<void> {
  return writing(connection, 1, async ({ db, plant }) => {
    for (const table of ["record_reading", "record_estimate"] as const) {
      const own = db.deleteFrom(table).where("plant", "=", plant).where("reactor", "in", members);
      await own.where("time", ">=", from).where("time", "<", to).execute();
    }
    await db
      .deleteFrom("record_day")
      .where("plant", "=", plant)
      .where("reactor", "in", members)
      .where("day", "=", day)
      .execute();
  });
}
