// One plant's facts as they were at one revision. Whatever is computed reads them through this.
import { sql } from "kysely";
import { DAY } from "../measures/time-zone";
import type { Change, Detail } from "./corrections";
import type { PlantConnection, Row, StoredReactor } from "./facts";
import type { Layout } from "./layout";
import { Reactors, type Reactor } from "./reactors";

/** One day of one member, as JSON without its outer brackets, in no order. */
export interface DayText {
  /** `[time, source, revision, cells]`. */
  readings: string;
  /** `[time, revision, cells]`. */
  estimates: string;
}

export interface StoredDay {
  rows: number;
  versions: string[];
}

export async function changesIn({ db, plant }: PlantConnection, revision = Number.MAX_SAFE_INTEGER): Promise<Change[]> {
  const query = db.selectFrom("record_change").selectAll().where("plant", "=", plant).where("revision", "<=", revision);
  return (await query.orderBy("change").execute()).map(({ change, revision, made_at, made_by, reason, detail }) => {
    return { change, revision, at: made_at, by: made_by, reason, detail: JSON.parse(detail) as Detail };
  });
}

export async function reactorsIn(
  { db, plant }: PlantConnection,
  revision = Number.MAX_SAFE_INTEGER,
): Promise<StoredReactor[]> {
  const query = db
    .selectFrom("record_reactor")
    .selectAll()
    .where("plant", "=", plant)
    .where("revision", "<=", revision);
  return (await query.orderBy("revision").execute()).map(({ reactor, name, kind, trial, live }) => ({
    id: reactor,
    named: { reactor: name, ...(kind === "simulated" && { simulated: true }), ...(trial && { trial }) },
    live: live === 1,
  }));
}

/** Rows that wait for a database that cannot be written. They count as if they had followed the last revision. */
export interface Waiting {
  rows: readonly Row[];
  /** How many rows the writer had taken before the first of these. */
  before: number;
}

export class Snapshot {
  private readonly waitingByDay = new Map<string, [index: number, Row][]>();

  constructor(
    readonly connection: PlantConnection,
    readonly revision: number,
    readonly changes: readonly Change[],
    readonly reactors: Reactors,
    private readonly waiting: Waiting = { rows: [], before: 0 },
  ) {
    waiting.rows.forEach((row, index) => {
      const key = `${row.reactor.id} ${Math.floor(row.time / DAY)}`;
      if (!this.waitingByDay.get(key)?.push([index, row])) this.waitingByDay.set(key, [[index, row]]);
    });
  }

  static async at(connection: PlantConnection, revision: number): Promise<Snapshot> {
    const changes = await changesIn(connection, revision);
    return new Snapshot(connection, revision, changes, new Reactors(await reactorsIn(connection, revision), changes));
  }

  /** Each day with rows: about how many, and for each member a version that changes whenever its rows do. */
  async days({ members }: Reactor): Promise<Map<number, StoredDay>> {
    const { db, plant } = this.connection;
    const days = new Map<number, StoredDay>();
    const note = (day: number, rank: number, version: string, rows: number): void => {
      const stored = days.get(day) ?? { rows: 0, versions: [] };
      stored.rows += rows;
      stored.versions.push(`${rank} ${members[rank].id} ${version}`);
      days.set(day, stored);
    };
    for (const [rank, { id }] of members.entries()) {
      const listed = sql<string | null>`string_agg('[' || day || ',' || revision || ',' || row_count || ']', ',')`.as(
        "text",
      );
      const query = db.selectFrom("record_day").select(listed).where("plant", "=", plant).where("reactor", "=", id);
      const { text } = await query.executeTakeFirstOrThrow();
      for (const [day, revision, rows] of JSON.parse(`[${text ?? ""}]`) as number[][]) {
        note(day, rank, revision <= this.revision ? String(revision) : `up to ${this.revision}`, rows);
      }
      for (const own of this.waitingByDay.values()) {
        const [index, { reactor, time }] = own[own.length - 1];
        if (reactor.id === id)
          note(Math.floor(time / DAY), rank, `waiting ${process.pid} ${this.waiting.before + index}`, own.length);
      }
    }
    return days;
  }

  /** The rows of a member's days from `first` to `last`, by day. Text leaves the database many times faster than rows. */
  async texts(member: number, first: number, last: number): Promise<Map<number, DayText>> {
    const { db, plant } = this.connection;
    const ofDay = sql`f.plant = d.plant and f.reactor = d.reactor and f.revision <= ${this.revision}
      and f.time >= cast(d.day as bigint) * ${sql.lit(DAY)} and f.time < cast(d.day + 1 as bigint) * ${sql.lit(DAY)}`;
    const { rows } = await sql<{ day: number; readings: string | null; estimates: string | null }>`select d.day,
      (select string_agg('[' || f.time || ',' || f.source || ',' || f.revision || ',' || f.cells || ']', ',') from record_reading f where ${ofDay}) as readings,
      (select string_agg('[' || f.time || ',' || f.revision || ',' || f.cells || ']', ',') from record_estimate f where ${ofDay}) as estimates
      from record_day d where d.plant = ${plant} and d.reactor = ${member} and d.day between ${first} and ${last}`.execute(
      db,
    );
    const stored = new Map(rows.map((row) => [row.day, row]));
    const texts = new Map<number, DayText>();
    for (let day = first; day <= last; day++) {
      const waiting = this.waitingByDay.get(`${member} ${day}`);
      if (!waiting && !stored.has(day)) continue;
      const [readings, estimates] = [[stored.get(day)?.readings], [stored.get(day)?.estimates]];
      for (const [index, { time, source, cells }] of waiting ?? []) {
        if (source) readings.push(`[${time},${source.id},${this.revision + 1 + index},${cells}]`);
        else estimates.push(`[${time},${this.revision + 1 + index},${cells}]`);
      }
      texts.set(day, { readings: readings.filter(Boolean).join(), estimates: estimates.filter(Boolean).join() });
    }
    return texts;
  }

  /** Adds those of `ids` to `known` that it lacks. A layout never changes. */
  async loadLayouts(ids: readonly number[], known: Map<number, Layout>): Promise<void> {
    const { db, plant } = this.connection;
    const lacking = ids.filter((id) => !known.has(id));
    if (lacking.length === 0) return;
    for (const { source } of this.waiting.rows) if (source) known.set(source.id, source.layout);
    for (let at = 0; at < lacking.length; at += 500) {
      const query = db.selectFrom("record_source").select(["source", "layout"]).where("plant", "=", plant);
      for (const { source, layout } of await query.where("source", "in", lacking.slice(at, at + 500)).execute()) {
        known.set(source, JSON.parse(layout) as Layout);
      }
    }
  }

  /** The revisions of the totals that are kept without readings. `closed` is 0, or the number of a closed set. */
  async keptRevisions({ members }: Reactor, closed: number): Promise<number[]> {
    const { db, plant } = this.connection;
    const rows = await db
      .selectFrom("record_kept")
      .select("revision")
      .where("plant", "=", plant)
      .where(
        "reactor",
        "in",
        members.map(({ id }) => id),
      )
      .where("closed", "=", closed)
      .where("revision", "<=", this.revision)
      .orderBy("revision")
      .execute();
    return rows.map(({ revision }) => revision);
  }

  async keptText(revision: number): Promise<string> {
    const { db, plant } = this.connection;
    const query = db
      .selectFrom("record_kept")
      .select("totals")
      .where("plant", "=", plant)
      .where("revision", "=", revision);
    return (await query.executeTakeFirstOrThrow()).totals;
  }
}
