// Cuts a table into the rows of each experiment, and gives them times from its start.
import { InputError } from "../../base/errors";
import { parseDate } from "../../measures/dates";
import { checkTimeZone, formatTime } from "../../measures/time-zone";
import { type TimeUnit, UNITS_PER_DAY } from "../../measures/time-units";
import { readNumber } from "../../tables/number";
import { fileError, quoted, type Table, type TableOptions } from "../../tables/table";
import { columnNamed } from "./columns";

const MOST_EXPERIMENTS = 200;

export interface Selection {
  /** A date, or a time in `timeUnit` from the file's zero or first date. Empty for no limit. */
  from: string;
  to: string;
  timeUnit: TimeUnit;
  /** A column whose values tell experiments apart. */
  splitBy: string;
}

export interface Stretch {
  label: string;
  rows: number[];
  /** One per row, in the experiment's unit. */
  time: number[];
  /** Where the file has dates: when time is 0, in the file's zone. */
  start?: string;
}

/** The table's times in milliseconds: since 1970, or since the file's zero. */
export function millisecondsOf({ time, elapsed }: Table): Float64Array {
  if (time) return time;
  if (elapsed) return elapsed.map((seconds) => seconds * 1000);
  throw fileError("has no dates, and no time column with a unit. Under File format, set the time column and its unit.");
}

const millisecondsIn = (unit: TimeUnit): number => (1000 * UNITS_PER_DAY.s) / UNITS_PER_DAY[unit];

function limitOf(text: string, field: string, table: Table, unit: TimeUnit, options: TableOptions): number | undefined {
  if (text === "") return undefined;
  const number = readNumber(text);
  if (number) return (table.time?.[0] ?? 0) + number.value * millisecondsIn(unit);
  if (!table.time)
    throw new InputError(field, `the file has no dates, so give a number (${unit}), not ${quoted(text)}`);
  return parseDate(text, { timeZone: options.timeZone, dateOrder: options.dateOrder }, field);
}

/** The rows from `from` up to `to`. A date without a time of day is its midnight. */
export function rowsWithin(
  table: Table,
  { from, to, timeUnit }: Omit<Selection, "splitBy">,
  options: TableOptions,
): { rows: number[]; first?: number } {
  const times = millisecondsOf(table);
  const first = limitOf(from, "From", table, timeUnit, options);
  const last = limitOf(to, "To", table, timeUnit, options) ?? Infinity;
  const rows: number[] = [];
  for (let row = 0; row < times.length; row++) if (!(times[row] < (first ?? NaN)) && times[row] <= last) rows.push(row);
  if (rows.length > 0) return { rows, first };
  const [start, end] = [times[0], times[times.length - 1]].map((time) =>
    table.time ? formatTime(time, checkTimeZone(options.timeZone)) : `${time / millisecondsIn(timeUnit)} ${timeUnit}`,
  );
  throw new InputError(from ? "From" : "To", `no row lies in this period. The file runs from ${start} to ${end}.`);
}

function groupsOf(table: Table, rows: number[], splitBy: string): Map<string, number[]> {
  if (splitBy === "") return new Map([["", rows]]);
  const { name, values } = columnNamed([...table.textColumns, ...table.columns], splitBy, "One experiment per");
  const groups = new Map<string, number[]>();
  for (const row of rows) {
    const value = values[row];
    if (value === "" || Number.isNaN(value)) {
      throw new InputError("One experiment per", `column ${quoted(name)} has empty cells. Fill it in on every row.`);
    }
    const label = typeof value === "number" ? `${name} ${value}` : value;
    if (!groups.has(label) && groups.set(label, []).size > MOST_EXPERIMENTS) {
      throw new InputError("One experiment per", `column ${quoted(name)} has more than ${MOST_EXPERIMENTS} values.`);
    }
    groups.get(label)?.push(row);
  }
  return groups;
}

/** Time starts at `from` if that is set; else at each experiment's first date, or at the zero of elapsed time. */
export function stretchesOf(table: Table, selection: Selection, options: TableOptions): Stretch[] {
  const times = millisecondsOf(table);
  const { rows: all, first } = rowsWithin(table, selection, options);
  const size = millisecondsIn(selection.timeUnit);
  return [...groupsOf(table, all, selection.splitBy)].map(([label, rows]) => {
    const isOwn = table.time !== undefined && (first === undefined || selection.splitBy !== "");
    const zero = isOwn ? times[rows[0]] : (first ?? 0);
    // Twelve digits drop the crumbs of the conversion, so that a reading and a pulse at one time stay at one time.
    const time = rows.map((row) => Number(((times[row] - zero) / size).toPrecision(12)));
    const zone = checkTimeZone(options.timeZone);
    return { label, rows, time, ...(table.time && { start: `${formatTime(zero, zone, "second")} ${zone}` }) };
  });
}
