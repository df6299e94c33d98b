// Dates that a file holds as numbers: spreadsheet serials, Unix times, 20180401, or a column each for year, month and day.
import { readDateText } from "../measures/dates";
import { DAY, HOUR, MINUTE } from "../measures/time-zone";
import { countNumbers, type RawColumn } from "./column";
import type { WallTimes } from "./date-order";
import { durationOf, isTimeHeading } from "./elapsed";
import { quoted, type Notes, warn } from "./table";
import { codedDates } from "./time-codes";

const SERIAL_ZERO = Date.UTC(1899, 11, 30);
/** 1982 to 2064. */
const SERIALS = [30_000, 60_000];
/** 1960, for a column that is called a date. */
const EARLIEST_SERIAL = 21_916;
/** MATLAB counts its days from the year 0. */
const MATLAB_ZERO = 693_960;

function isWithin({ numbers }: RawColumn, [low, high]: number[], scale = 1): boolean {
  return numbers.every((value) => Number.isNaN(value) || (value >= low * scale && value <= high * scale));
}

/** Serials are rounded decimals: times that all lie that close to whole minutes or seconds are put on them. */
export function snapped(times: Float64Array): Float64Array {
  const allNear = (step: number, within: number): boolean =>
    times.every((time) => !(Math.abs(time - Math.round(time / step) * step) > within));
  const isCoarse = times.every((time, row) => !(Math.abs(time - times[row - 1]) < 1000) || time === times[row - 1]);
  const step = !isCoarse ? 1 : allNear(MINUTE, 500) ? MINUTE : allNear(1000, 50) ? 1000 : 1;
  return times.map((time) => Math.round(time / step) * step);
}

function serialDates(column: RawColumn, isFirst: boolean, notes: Notes): WallTimes | undefined {
  const { name, numbers } = column;
  const isDated = /dat[eou]|serial/i.test(name);
  if (!isWithin(column, isDated ? [EARLIEST_SERIAL, SERIALS[1]] : SERIALS) || (durationOf(column) ?? 86_400) !== 86_400)
    return undefined;
  const hasFraction = numbers.some((value) => value % 1 > 0);
  const isPlain = isDated || /stamp/i.test(name) || (isTimeHeading(column) && hasFraction);
  if (!isPlain) {
    const rises = numbers.every(
      (value, row) => row === 0 || (value > numbers[row - 1] && value - numbers[row - 1] <= 7),
    );
    if (!rises || numbers.length < 3 || !(isTimeHeading(column) || (isFirst && hasFraction && !column.unit)))
      return undefined;
  }
  const said = `Column ${quoted(name)} was read as spreadsheet dates (days since 1900).`;
  if (isPlain) notes.summary.push(said);
  else warn(notes, "assumed-time-code", `${said} If it is elapsed time, set the time unit.`);
  return { wall: snapped(numbers.map((days) => SERIAL_ZERO + days * DAY)) };
}

export function numericDates(column: RawColumn, isFirst: boolean, notes: Notes): WallTimes | undefined {
  const { name, numbers } = column;
  if (countNumbers(column) === 0) return undefined;
  const named = codedDates(column, true, notes);
  if (named) return named;
  if (
    isTimeHeading(column) &&
    durationOf(column) === undefined &&
    isWithin(
      column,
      SERIALS.map((days) => days + MATLAB_ZERO),
    )
  ) {
    notes.summary.push(`Column ${quoted(name)} was read as MATLAB dates.`);
    return { wall: snapped(numbers.map((days) => SERIAL_ZERO + (days - MATLAB_ZERO) * DAY)) };
  }
  const serial = serialDates(column, isFirst, notes);
  if (serial || !(isTimeHeading(column) || /^(?:ts|unix.*)$/i.test(name))) return serial;
  if ([1, 1e4, 1e6].some((scale) => isWithin(column, [19_700_101, 20_991_232], scale))) {
    const wall = numbers.map((value) => {
      const date = readDateText(String(value));
      return (date?.days.ymd ?? NaN) + (date?.clock ?? 0);
    });
    if (wall.every((time, row) => Number.isNaN(time) === Number.isNaN(numbers[row]))) return { wall };
  }
  return codedDates(column, false, notes);
}

const PARTS = [/^(?:year|yyyy|jahr)$/i, /^(?:month|monat)$/i, /^(?:day|tag)$/i];
const CLOCK_PARTS: [RegExp, number][] = [
  [/^(?:hour|hr|hh|stunde)$/i, HOUR],
  [/^(?:minute|min)$/i, MINUTE],
  [/^(?:second|sec|sekunde)$/i, 1000],
];

const named = (columns: readonly RawColumn[], name: RegExp): RawColumn | undefined =>
  columns.find((column) => name.test(column.name));

/** Columns "Year", "Month" and "Day", or "Year" and the day of the year, as one of date text. */
export function joinedDate(columns: readonly RawColumn[]): { used: RawColumn[]; texts: string[] } | undefined {
  const used = PARTS.flatMap((name) => named(columns, name) ?? []);
  const [year, day] = [PARTS[0], /^(?:doy|day of year|julian day)$/i].map((name) => named(columns, name));
  if (used.length < PARTS.length && year && day && isWithin(year, [1900, 2199]) && isWithin(day, [1, 366])) {
    const dateAt = (row: number): string | null => new Date(Date.UTC(year.numbers[row], 0, day.numbers[row])).toJSON();
    if (day.numbers.some((value) => value % 1 > 0)) return undefined;
    return { used: [year, day], texts: Array.from(year.numbers, (_, row) => dateAt(row)?.slice(0, 10) ?? "") };
  }
  if (used.length < PARTS.length) return undefined;
  return { used, texts: Array.from(used[0].numbers, (_, row) => used.map(({ numbers }) => numbers[row]).join("-")) };
}

/** Columns "Hour", "Minute" and "Second" as milliseconds since midnight. */
export function joinedClock(columns: readonly RawColumn[]): { used: RawColumn[]; clocks: Float64Array } | undefined {
  const parts = CLOCK_PARTS.flatMap(([name, size]) => {
    const column = named(columns, name);
    return column && isWithin(column, [0, 60]) ? [{ column, size }] : [];
  });
  if (parts[0]?.size !== HOUR) return undefined;
  const clockAt = (row: number): number => parts.reduce((sum, { column, size }) => sum + column.numbers[row] * size, 0);
  return { used: parts.map(({ column }) => column), clocks: parts[0].column.numbers.map((_, row) => clockAt(row)) };
}
