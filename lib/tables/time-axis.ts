// Finds the columns that say when each row was measured.
import { InputError } from "../base/errors";
import { unknownName } from "../base/names";
import { DATE_ORDERS, type DateOrder, readDateText } from "../measures/dates";
import { splitUnit } from "../measures/names";
import { DAY, HOUR, MINUTE } from "../measures/time-zone";
import { clockBeside, fractionsBeside, offsetsBeside } from "./beside-dates";
import { toEpoch, type Placing } from "./clock-changes";
import { countNumbers, countTexts, holdsReadings, type RawColumn } from "./column";
import { readWallTimes, spanOf, type WallTimes } from "./date-order";
import { elapsedOf, isMostly, isTimeHeading } from "./elapsed";
import { zoneIn } from "./header";
import { joinedDate, numericDates } from "./numeric-dates";
import { fileError, quoted, type Notes, type TableOptions, warn } from "./table";

export interface TimeAxis {
  /** Epoch milliseconds; NaN where a row has none. */
  time?: Float64Array;
  /** Seconds. */
  elapsed?: Float64Array;
  /** The columns that `time` came from. */
  used: RawColumn[];
  elapsedColumn?: RawColumn;
}

/** A sensor's calibration date is the same in every row; the time of the reading is not. */
function likeliestFirst(columns: readonly RawColumn[]): RawColumn[] {
  const rank = (column: RawColumn): number =>
    (/calib|expir|export|creat|modif|receiv/i.test(column.name) ? 2 : 0) +
    (column.texts && countTexts(column, 2).size === 1 ? 1 : 0);
  return columns.toSorted((a, b) => rank(a) - rank(b));
}

/** The order that a heading such as "Date (MM/DD/YYYY)" states. */
function orderIn({ name, unit = "" }: RawColumn): DateOrder | undefined {
  const letters = /\b([dtmyj])\1{0,3}[./-]([dtm])\2{0,2}[./-]([dtyj])\3{0,3}\b/i.exec(`${name} ${unit}`)?.slice(1);
  const order = letters?.join("").toLowerCase().replace("t", "d").replace("j", "y");
  return DATE_ORDERS.find((known) => known === order);
}

function findDates(
  columns: readonly RawColumn[],
  candidates: readonly RawColumn[],
  { dateOrder, timeUnit }: TableOptions,
  lines: readonly number[],
  notes: Notes,
): (WallTimes & { used: RawColumn[] }) | undefined {
  const fromText = (used: RawColumn[], texts: string[]): ReturnType<typeof findDates> => {
    const hasClock = texts.some((text) => text !== "" && readDateText(text)?.clock);
    const clock = hasClock ? undefined : clockBeside(used[0], columns, notes);
    const times = readWallTimes(texts, { lines, clocks: clock?.clocks, dateOrder, stated: orderIn(used[0]) }, notes);
    return { ...times, used: [...used, ...(clock?.used ?? [])] };
  };
  for (const column of likeliestFirst(candidates)) {
    if (column.texts && isMostly("date", column)) return fromText([column], column.texts);
    const isElapsed =
      timeUnit !== undefined &&
      !/dat[eou]|stamp/i.test(column.name) &&
      column.numbers.every((value) => value % 1 === 0 && value < 1e6);
    const found = isElapsed ? undefined : numericDates(column, column === columns[0], notes);
    if (!found) continue;
    const clock = found.wall.some((time) => time % DAY > 0) ? undefined : clockBeside(column, columns, notes);
    const wall = clock ? found.wall.map((day, row) => day + clock.clocks[row]) : found.wall;
    return { ...found, wall, used: [column, ...(clock?.used ?? [])] };
  }
  const joined = joinedDate(candidates);
  return joined && fromText(joined.used, joined.texts);
}

function* elapsedTimes(
  candidates: readonly RawColumn[],
  options: TableOptions,
): Generator<Required<Omit<TimeAxis, "used" | "time">> & Notes> {
  const varies = ({ numbers }: RawColumn): boolean =>
    numbers.length === 1 || numbers.some((value) => value !== numbers[0]);
  const isTime = (column: RawColumn): boolean =>
    isMostly("clock", column) ||
    (countNumbers(column) > 0 && varies(column) && (options.timeColumn !== undefined || isTimeHeading(column)));
  for (const column of candidates.filter(isTime)) {
    const notes: Notes = { summary: [], warnings: [] };
    const elapsed = elapsedOf(column, options.timeUnit, notes);
    if (elapsed) yield { elapsed, elapsedColumn: column, ...notes };
  }
}

function withoutDates(candidates: readonly RawColumn[], options: TableOptions, notes: Notes): TimeAxis {
  for (const { elapsed, elapsedColumn, summary, warnings } of elapsedTimes(candidates, options)) {
    notes.summary.push(...summary);
    notes.warnings.push(...warnings);
    const fraction =
      elapsedColumn.texts &&
      fractionsBeside(
        elapsed.map((time) => 1000 * time),
        candidates,
      );
    if (!fraction) return { elapsed, elapsedColumn, used: [] };
    const exact = elapsed.map((seconds, row) => seconds + fraction.milliseconds[row] / 1000);
    return { elapsed: exact, elapsedColumn, used: [fraction.column] };
  }
  const text = candidates.find((column) => !holdsReadings(column) && (options.timeColumn || isTimeHeading(column)));
  const unread =
    text &&
    `${quoted(text.texts?.find(Boolean) ?? "")} in column ${quoted(text.name)} is no date that can be read. Write it as 2018-04-01 13:20.`;
  if (options.timeColumn) {
    throw new InputError(
      unread ? "timeColumn" : "timeUnit",
      unread ?? `column ${quoted(options.timeColumn)} has no dates and no unit of time. Set the time unit.`,
    );
  }
  if (unread) warn(notes, "unreadable-time", unread);
  return { used: [] };
}

/** A 12-hour clock without AM and PM falls back from 12:59 to 1:00, and sorting would mix morning and afternoon. */
function checkHalfDays(wall: Float64Array, lines: readonly number[]): void {
  const hourOf = (time: number): number => Math.floor((time % DAY) / HOUR);
  if (wall.some((time) => hourOf(time) > 12 || hourOf(time) === 0)) return;
  const falls = (row: number): boolean => wall[row] < wall[row - 1] && wall[row - 1] - wall[row] < DAY / 2;
  const row = wall.findIndex((time, at) => falls(at) && hourOf(wall[at - 1]) === 12 && hourOf(time) === 1);
  if (row < 0) return;
  throw fileError(
    `the time falls from 12 to 1 o'clock in line ${lines[row]}, so AM and PM seem to be missing. Export it with a 24-hour clock.`,
  );
}

function zoneOf(
  dates: WallTimes,
  used: readonly RawColumn[],
  options: TableOptions,
  given: string,
  notes: Notes,
): string {
  const stated = used.map(zoneIn).find(Boolean);
  const { wall, offset } = dates;
  const hasBare = wall.some((time, row) => !Number.isNaN(time) && Number.isNaN(offset?.[row] ?? NaN));
  if (stated) notes.summary.push(`Times are in ${stated}, as the header says.`);
  else if (hasBare && options.timeZone) notes.summary.push(`Times are in ${given}.`);
  else if (hasBare) {
    const said = "Times without a zone were read as UTC. Set the time zone if they are local.";
    if (offset) warn(notes, "assumed-time-zone", said);
    else notes.summary.push(said);
  }
  return stated ?? given;
}

export function findTimeAxis(
  columns: readonly RawColumn[],
  options: TableOptions,
  placing: Placing,
  notes: Notes,
): TimeAxis {
  const { timeColumn } = options;
  const wanted = timeColumn && [timeColumn.trim(), splitUnit(timeColumn).name].map((name) => name.toLowerCase());
  const candidates = columns.filter(
    ({ name, label }) => !wanted || wanted.some((one) => [name, label].some((own) => own?.toLowerCase() === one)),
  );
  if (timeColumn && candidates.length === 0) {
    const names = columns.map(({ name }) => name);
    throw unknownName("timeColumn", "column", timeColumn, names);
  }
  const found = findDates(columns, candidates, options, placing.lines, notes);
  if (!found) return withoutDates(candidates, options, notes);
  const { wall } = found;
  const others = candidates.filter((column) => !found.used.includes(column));
  const counts = [...elapsedTimes(others, options)];
  // A lab sheet gives the day of the assay on each row, and the time as minutes into it.
  const isDayOnly = !wall.some((time) => time % DAY > 0) && wall.some((time, row) => time === wall[row - 1]);
  if (isDayOnly && counts.length > 0) return withoutDates(others, options, notes);
  checkHalfDays(wall, placing.lines);
  const zones = found.offset ? undefined : offsetsBeside(columns);
  const fraction = fractionsBeside(
    wall,
    columns.filter((column) => !found.used.includes(column)),
  );
  const exact = fraction ? wall.map((time, row) => time + fraction.milliseconds[row]) : wall;
  const dates = { wall: exact, offset: found.offset ?? zones?.offset };
  const time = toEpoch(dates, { ...placing, zone: zoneOf(dates, found.used, options, placing.zone, notes) }, notes);
  // Beside dates, a "time" may be anything, such as a sensor's time of response.
  const span = spanOf(time);
  const count = counts.find(
    ({ elapsed, elapsedColumn }) =>
      elapsedColumn !== fraction?.column &&
      Math.abs(1000 * spanOf(elapsed) - span) <= Math.min(span / 4, MINUTE + span / 100),
  );
  return {
    time,
    elapsed: count?.elapsed,
    elapsedColumn: count?.elapsedColumn,
    used: [...found.used, ...[zones, fraction].flatMap((beside) => beside?.column ?? [])],
  };
}
