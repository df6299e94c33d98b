// The record's tables, and the ordered steps that make them. Times are epoch milliseconds; a day is a UTC day's number.
// Facts are only added. Each has its `revision`, which rises through a plant's life, so any earlier state can be read.
import { sql, type Kysely } from "kysely";

interface OfPlant {
  plant: number;
}
interface OfReactor extends OfPlant {
  reactor: number;
}
interface OfDay extends OfReactor {
  day: number;
}
interface Signed {
  made_at: number;
  made_by: string;
}
/** Masses in kgN, spans in milliseconds. */
export interface Sums {
  measured_time: number;
  estimated_time: number;
  excluded_time: number;
  emitted: number;
  emitted_lower: number;
  emitted_upper: number;
  measured_mass: number;
}

export type ReactorKind = "real" | "simulated" | "trial";

export interface Tables {
  record_migration: { version: number; made_at: number };
  record_plant: { plant: number; name: string; name_key: string; revision: number };
  // Facts
  record_reactor: OfReactor & { name: string; kind: ReactorKind; trial: string; live: number; revision: number };
  record_source: OfPlant & { source: number; origin: string; name: string; layout: string };
  record_sensor: OfPlant & { source: number; place: number; quantity: string; tag: string; unit: string };
  record_reading: OfReactor & { time: number; source: number; cells: string; revision: number };
  record_estimate: OfReactor & { time: number; revision: number; cells: string };
  record_day: OfDay & { revision: number; row_count: number };
  record_import: OfPlant & Signed & { import: string; name: string; bytes: number; sha256: string };
  record_change: OfPlant &
    Signed & { change: number; revision: number; reason: string; action: string; detail: string };
  record_kept: OfReactor & { closed: number; revision: number; totals: string };
  record_report: OfPlant &
    Signed & { report: number; revision: number; label: string; request: string; result: string; sha256: string };
  record_state: OfPlant & { owner: string; name: string; format: number; state: string };
  // Derived: these can be emptied at any time.
  record_computed: OfDay & { summary: string; periods: string; state: string };
  record_member: OfReactor & { member: number; name: string; kind: string };
  record_period: OfDay &
    Sums & { unit: string; label: string; start_time: number; end_time: number; finished: number; warnings: string };
  record_hour: OfDay & Sums & { start_time: number };
  record_flag: OfDay & { quantity: string; flag: string; start_time: number; end_time: number };
}

export type Database = Kysely<Tables>;
export type Engine = "sqlite" | "postgres";

/** The facts, each with its primary key. A backup holds these. */
export const FACT_KEYS = {
  record_plant: ["plant"],
  record_reactor: ["plant", "reactor"],
  record_source: ["plant", "source"],
  record_sensor: ["plant", "source", "place"],
  record_reading: ["plant", "reactor", "time", "source", "cells"],
  record_estimate: ["plant", "reactor", "time", "revision"],
  record_day: ["plant", "reactor", "day"],
  record_import: ["plant", "import"],
  record_change: ["plant", "change"],
  record_kept: ["plant", "reactor", "revision"],
  record_report: ["plant", "report"],
  record_state: ["plant", "owner", "name"],
} as const satisfies { [Name in keyof Tables]?: (keyof Tables[Name])[] };

export const DERIVED_BY_DAY = ["record_computed", "record_period", "record_hour", "record_flag"] as const;

function firstTables(engine: Engine): string[] {
  const sums = [
    "measured_time",
    "estimated_time",
    "excluded_time",
    "emitted",
    "emitted_lower",
    "emitted_upper",
    "measured_mass",
  ]
    .map((name) => `${name} double precision`)
    .join(", ");
  const signed = "made_at bigint, made_by text";
  // Narrow rows that are read in the order of their key.
  const clustered = engine === "sqlite" ? " without rowid" : "";
  const table = (name: string, columns: string, key: string, ending = ""): string =>
    `create table record_${name} (plant integer, ${columns}, primary key (plant${key}))${ending}`;
  const ofDay = "reactor bigint, day integer";
  return [
    table("plant", "name text, name_key text unique, revision bigint", ""),
    table("reactor", "reactor bigint, name text, kind text, trial text, live integer, revision bigint", ", reactor"),
    table("source", "source bigint, origin text, name text, layout text", ", source"),
    table("sensor", "source bigint, place integer, quantity text, tag text, unit text", ", source, place"),
    table(
      "reading",
      "reactor bigint, time bigint, source bigint, cells text, revision bigint",
      ", reactor, time, source, cells",
      clustered,
    ),
    table(
      "estimate",
      "reactor bigint, time bigint, revision bigint, cells text",
      ", reactor, time, revision",
      clustered,
    ),
    table("day", `${ofDay}, revision bigint, row_count bigint`, ", reactor, day", clustered),
    table("import", `import text, name text, bytes bigint, sha256 text, ${signed}`, ", import"),
    table("change", `change integer, revision bigint, ${signed}, reason text, action text, detail text`, ", change"),
    table("kept", "reactor bigint, closed integer, revision bigint, totals text", ", reactor, revision"),
    table(
      "report",
      `report integer, revision bigint, ${signed}, label text, request text, result text, sha256 text`,
      ", report",
    ),
    table("state", "owner text, name text, format integer, state text", ", owner, name"),
    table("computed", `${ofDay}, summary text, periods text, state text`, ", reactor, day"),
    table("member", "member bigint, reactor bigint, name text, kind text", ", member"),
    table(
      "period",
      `${ofDay}, unit text, label text, start_time bigint, end_time bigint, finished integer, ${sums}, warnings text`,
      ", reactor, day, unit, start_time",
      clustered,
    ),
    table("hour", `${ofDay}, start_time bigint, ${sums}`, ", reactor, day, start_time", clustered),
    table(
      "flag",
      `${ofDay}, quantity text, flag text, start_time bigint, end_time bigint`,
      ", reactor, day, quantity, start_time",
      clustered,
    ),
  ];
}

export type Migration = (engine: Engine) => string[];

/** A released step is never edited: a change is one more step. */
export const MIGRATIONS: readonly Migration[] = [firstTables];

export const run = (db: Database, statement: string): Promise<unknown> => sql.raw(statement).execute(db);
