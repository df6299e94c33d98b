// Time without dates: a count of seconds or minutes, a stopwatch, or the time of day.
import { readClock } from "../measures/dates";
import { DAY, HOUR } from "../measures/time-zone";
import { UNITS_PER_DAY, type TimeUnit } from "../measures/time-units";
import { kindOf, stopwatchFields, type CellKind } from "./cells";
import type { RawColumn } from "./column";
import { quoted, type Heading, type Notes, warn } from "./table";

const TIME_WORDS =
  /time(?!r|out)|date|datum|zeit|stamp|epoch|elapsed|duration|dauer|temps|tiempo|tempo|tijd|fecha|heure|czas|aika|время|дата|时间|日期|時刻|日時|시간|^x_value$|(?<![a-z])(?:tid|tidspunkt|kl|klokke[a-z]+|dato|hora|ora|day fraction|delta[ _]?t)(?![a-z])/i;
const secondsIn = (unit: TimeUnit): number => UNITS_PER_DAY.s / UNITS_PER_DAY[unit];
const DURATIONS: [RegExp, number][] = [
  [/^(?:ms|msec|millis(?:econds?)?)$/i, 0.001],
  [/^(?:s|secs?|seconds?|sek(?:unden)?)$/i, 1],
  [/^(?:mins?|minute[sn]?)$/i, secondsIn("min")],
  [/^(?:h|hrs?|hours?|std|stunden)$/i, secondsIn("h")],
  [/^(?:d|days?|tage)$/i, secondsIn("d")],
];
const durationNamed = (word: string): number | undefined => DURATIONS.find(([words]) => words.test(word))?.[1];

/** Seconds per unit, from a heading such as "Time (min)", "time_h" or "Minutes". */
export function durationOf({ name, unit }: Heading): number | undefined {
  // LabVIEW's name for seconds.
  if (name === "X_Value") return 1;
  const words = name.split(/[^\p{L}]+/u).filter(Boolean);
  return durationNamed(unit?.replace(/\.$/, "") ?? words.at(-1) ?? "");
}

export function isTimeHeading(heading: Heading): boolean {
  const { name, unit } = heading;
  if (TIME_WORDS.test(name)) return unit === undefined || !/\/\D*$|%/.test(unit) || /^[dmy]+\//i.test(unit);
  if (/^t(?:[ _/]+[a-z]+)?$/i.test(name)) return (name === "t" && !unit) || durationOf(heading) !== undefined;
  return name.length > 2 && durationNamed(name) !== undefined;
}

/** Whether most of the column's first texts are of this kind, and outnumber its numbers. */
export function isMostly(kind: CellKind, { texts = [], numbers }: RawColumn): boolean {
  let balance = 0;
  for (let row = 0, seen = 0; row < texts.length && seen < 200; row++) {
    const found = Number.isNaN(numbers[row]) ? kindOf(texts[row]) : "number";
    if (found === "empty" || found === "missing") continue;
    balance += found === kind ? 1.01 : -1;
    seen++;
  }
  return balance > 0;
}

/** Milliseconds since midnight, from text or from fractions of a day. `halves` holds AM and PM where they stand apart. */
export function clocksOf({ texts, numbers }: RawColumn, halves?: RawColumn): Float64Array {
  return numbers.map((fraction, row) =>
    texts?.[row] ? (readClock(`${texts[row]} ${halves?.texts?.[row] ?? ""}`) ?? NaN) : fraction * DAY,
  );
}

/** Times of day as seconds from the first, going on past midnight, or past the end of another `period`. */
function sinceStart(clocks: Float64Array, period = DAY): Float64Array {
  let [last, turns, start] = [NaN, 0, Infinity];
  const running = clocks.map((clock) => {
    if (Number.isNaN(clock)) return NaN;
    if (Math.abs(clock - last) > period / 2) turns -= Math.sign(clock - last);
    last = clock;
    start = Math.min(start, clock + turns * period);
    return clock + turns * period;
  });
  return running.map((time) => Math.round(time - start) / 1000);
}

function fromClockText(column: RawColumn, timeUnit: TimeUnit | undefined, notes: Notes): Float64Array {
  const { name, unit = "", texts = [], numbers } = column;
  const fields = texts.map(stopwatchFields);
  const isShort = fields.every((found) => found?.length !== 3) && fields.some(Boolean);
  const hint = `${name} ${unit}`;
  const hasTenths = texts.some((text) => /:\d\d[.,]/.test(text));
  const inMinutes =
    isShort && (hasTenths || timeUnit === "min" || timeUnit === "s" || /(?<!h:)\bmm?:ss?\b|\bmin\b/i.test(hint));
  const largest = fields.reduce((most, found) => Math.max(most, found?.[0] ?? 0), 0);
  const isStopwatch =
    inMinutes || largest > 24 || /elapsed|duration|dauer/i.test(name) || fields.find(Boolean)?.[0] === 0;
  if (isShort && !inMinutes && !timeUnit && !/h:mm/i.test(hint)) {
    const said = `Times in ${quoted(name)} were read as hours:minutes. For minutes:seconds, set the time unit to "min".`;
    if (isStopwatch) warn(notes, "assumed-time-unit", said);
    else notes.summary.push(said);
  }
  const seconds = numbers.map((_, row) => {
    const [hours = NaN, minutes = 0, rest = 0] = fields[row] ?? [];
    return (hours * 3600 + minutes * 60 + rest) / (inMinutes ? 60 : 1);
  });
  if (inMinutes && largest < 60 && seconds.some((time, row) => seconds[row - 1] - time > 3000)) {
    warn(
      notes,
      "times-lack-hours",
      `Times in ${quoted(name)} lack their hours, as when a spreadsheet has cut them. They were taken to run on.`,
    );
    return sinceStart(
      seconds.map((time) => time * 1000),
      HOUR,
    );
  }
  const wraps = !inMinutes && largest <= 24 && seconds.some((time, row) => seconds[row - 1] - time > DAY / 2000);
  return isStopwatch && !wraps ? seconds : sinceStart(clocksOf(column));
}

/** Seconds, or undefined where nothing tells the column's unit. */
export function elapsedOf(column: RawColumn, timeUnit: TimeUnit | undefined, notes: Notes): Float64Array | undefined {
  if (isMostly("clock", column)) return fromClockText(column, timeUnit, notes);
  if (/fraction/i.test(`${column.name} ${column.unit ?? ""}`)) return sinceStart(clocksOf(column));
  const seconds = durationOf(column) ?? (timeUnit && secondsIn(timeUnit));
  return seconds === undefined ? undefined : column.numbers.map((value) => value * seconds);
}
