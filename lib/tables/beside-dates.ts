// Columns that complete a date: the time of day, AM and PM, and the zone.
import { readDateText } from "../measures/dates";
import { HOUR, MINUTE } from "../measures/time-zone";
import { countNumbers, countTexts, type RawColumn } from "./column";
import { clocksOf, durationOf, isMostly, isTimeHeading } from "./elapsed";
import { joinedClock, snapped } from "./numeric-dates";
import { type Notes, quoted, warn } from "./table";

export interface Clocks {
  used: RawColumn[];
  /** Milliseconds since midnight. */
  clocks: Float64Array;
}

const DOTTED_CLOCK = /^(?:[01]?\d|2[0-4])\.[0-5]\d\.[0-5]\d$/;

/** Nordic and Italian systems write 8.15.00, which after a column of dates is no date. */
export function withDottedClocks(columns: readonly RawColumn[]): RawColumn[] {
  return columns.map((column, index) => {
    const isClock = index > 0 && column.texts?.every((text) => text === "" || DOTTED_CLOCK.test(text));
    const before = columns[index - 1];
    if (!isClock || !isMostly("date", before) || /dat[eou]/i.test(column.name)) return column;
    return { ...column, texts: column.texts?.map((text) => text.replaceAll(".", ":")) };
  });
}

/** Times of day typed as numbers: 815, 81500 or 8.15. */
function digitClocks(column: RawColumn, notes: Notes): Clocks | undefined {
  const known = column.numbers.filter((value) => !Number.isNaN(value));
  const largest = known.reduce((a, b) => Math.max(a, b), 0);
  const scale = known.every(Number.isInteger) ? (largest > 2400 ? 1 : largest >= 100 ? 100 : NaN) : 10_000;
  const fieldsOf = (value: number): number[] => {
    const digits = Math.round(value * scale);
    return [Math.floor(digits / 10_000), Math.floor(digits / 100) % 100, digits % 100];
  };
  const isClock = ([hours, minutes, seconds]: number[]): boolean =>
    hours >= 0 && hours <= 24 && minutes < 60 && (scale === 1 ? seconds < 60 : seconds === 0);
  if (!known.every((value) => isClock(fieldsOf(value)))) return undefined;
  const form = scale === 1 ? "81500 for 8:15:00" : `${scale === 100 ? "815" : "8.15"} for 8:15`;
  warn(
    notes,
    "assumed-time-of-day",
    `${quoted(column.name)} was read as the time of day, with ${form}. If it is elapsed time, set the time column and its unit.`,
  );
  const clocks = column.numbers.map((value) => {
    const [hours, minutes, seconds] = fieldsOf(value);
    return hours * HOUR + minutes * MINUTE + seconds * 1000;
  });
  return { used: [column], clocks };
}

export function clockBeside(date: RawColumn, columns: readonly RawColumn[], notes: Notes): Clocks | undefined {
  const isBareTime = (column: RawColumn): boolean =>
    isTimeHeading(column) && durationOf(column) === undefined && countNumbers(column) > 0;
  const isFraction = (column: RawColumn): boolean =>
    isBareTime(column) && !column.numbers.some((value) => value < 0 || value > 1);
  const distance = (column: RawColumn): number => Math.abs(columns.indexOf(column) - columns.indexOf(date) - 0.25);
  const others = columns
    .filter((column) => column !== date && !/elapsed|duration|dauer|offset|zone/i.test(column.name))
    .sort((a, b) => distance(a) - distance(b));
  const clock = others.find((column) => isMostly("clock", column) || isFraction(column));
  if (!clock) {
    const digits = others.slice(0, 2).find(isBareTime);
    return joinedClock(columns) ?? (digits && digitClocks(digits, notes));
  }
  const next = columns.at(columns.indexOf(clock) + 1);
  const halves = next?.texts?.every((text) => /^(?:[ap]m)?$/i.test(text)) ? next : undefined;
  return { used: halves ? [clock, halves] : [clock], clocks: snapped(clocksOf(clock, halves)) };
}

/** A column of zones or offsets, such as CEST or +02:00, as milliseconds ahead of UTC. */
export function offsetsBeside(columns: readonly RawColumn[]): { column: RawColumn; offset: Float64Array } | undefined {
  for (const column of columns.filter(({ name }) => /^tz|zone|offset/i.test(name))) {
    const words = [...countTexts(column, 20).keys()];
    const offsets = new Map(words.map((word) => [word, readDateText(`2000-01-01 00:00 ${word}`)?.offset ?? NaN]));
    if (offsets.size === 0 || [...offsets.values()].some(Number.isNaN)) continue;
    return { column, offset: column.numbers.map((_, row) => offsets.get(column.texts?.[row] ?? "") ?? NaN) };
  }
  return undefined;
}

const FRACTIONS: [RegExp, number][] = [
  [/^(?:ms|msecs?|milli(?:s|tm|[ _]?se[ck][a-z]*)?)$/i, 1],
  [/^(?:[µμ]s|usecs?|micro(?:s|[ _]?se[ck][a-z]*))$/i, 1e3],
  [/^(?:nsecs?|nano(?:s|[ _]?se[ck][a-z]*))$/i, 1e6],
];

/** A column with the part of the second that `times` lack, as milliseconds. */
export function fractionsBeside(
  times: Float64Array,
  columns: readonly RawColumn[],
): { column: RawColumn; milliseconds: Float64Array } | undefined {
  for (const column of columns) {
    const { name, unit = "", numbers } = column;
    const word = name.replace(/^(?:time(?:stamp)?|zeit)(?:[ _]+|$)/i, "") || unit;
    const perMillisecond = FRACTIONS.find(([words]) => words.test(word))?.[1];
    if (!perMillisecond || countNumbers(column) === 0 || times.some((time) => time % 1000 > 0)) continue;
    if (numbers.some((value) => value < 0 || value >= 1000 * perMillisecond)) continue;
    return { column, milliseconds: numbers.map((value) => Math.floor(value / perMillisecond) || 0) };
  }
  return undefined;
}
